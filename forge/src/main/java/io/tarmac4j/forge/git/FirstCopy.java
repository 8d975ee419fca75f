package io.tarmac4j.forge.git;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Fills an empty repository with the object files of another on this machine, as {@code git clone}
 * does. They are copies and not links, so that damage to a cache can never reach the remote.
 */
final class FirstCopy {
  /** With more files than this, letting git pack them is quicker. */
  private static final int MOST_FILES = 2000;

  private static final Pattern OBJECT_FILE =
      Pattern.compile("[0-9a-f]{2}/[0-9a-f]{38}|pack/pack-[0-9a-f]+\\.(pack|idx|promisor)");

  private FirstCopy() {}

  /** Copies all or nothing between two Git directories; false if it did not. */
  static boolean copy(Path from, Path to) throws IOException {
    Path source = from.resolve("objects");
    Path target = to.resolve("objects");
    if (!files(target, 0).isEmpty()
        || Files.exists(from.resolve("shallow"))
        || Files.exists(source.resolve("info/alternates"))) {
      return false;
    }
    Set<String> files = files(source, MOST_FILES);
    if (files.size() > MOST_FILES || files.stream().anyMatch(name -> name.endsWith(".promisor"))) {
      return false;
    }
    Path draft = Repositories.aside(target);
    try {
      Files.createDirectories(draft.resolve("pack"));
      Files.createDirectories(draft.resolve("info"));
      for (String file : files) {
        draft.resolve(file).toFile().getParentFile().mkdir();
        Files.copy(source.resolve(file), draft.resolve(file));
      }
      // A push or a repack meanwhile could have left the copy with half a commit.
      return files.equals(files(source, MOST_FILES)) && replace(target, draft);
    } catch (IOException e) {
      return false;
    } finally {
      Repositories.delete(draft);
    }
  }

  /** Each step fails if another thread or process has put an object there meanwhile. */
  private static boolean replace(Path target, Path draft) throws IOException {
    try {
      Files.deleteIfExists(target.resolve("pack"));
      Files.deleteIfExists(target.resolve("info"));
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } finally {
      Files.createDirectories(target.resolve("pack"));
    }
  }

  /** The object files, or enough of them to show that there are more than {@code most}. */
  private static Set<String> files(Path objects, int most) {
    var files = new TreeSet<String>();
    for (String directory : names(objects.toFile())) {
      for (String name : names(objects.resolve(directory).toFile())) {
        if (OBJECT_FILE.matcher(directory + "/" + name).matches()) {
          files.add(directory + "/" + name);
        }
      }
      if (files.size() > most) {
        break;
      }
    }
    return files;
  }

  private static List<String> names(File directory) {
    String[] names = directory.list();
    return names == null ? List.of() : Arrays.asList(names);
  }
}
