package io.tarmac4j.merger.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.model.process.Command;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Deletes files whatever their modes or depth, and never follows a link. */
public final class FileDeleter {
  /** Beyond this, paths may grow too long for the JVM to name. */
  private static final int DEEPEST = 100;

  private static final String REMOVE =
      "rm -rf \"$1\" || { find \"$1\" -type d -execdir chmod u+rwx {} \\; ; rm -rf \"$1\"; }";

  private FileDeleter() {}

  /** Deletes a file or a tree; a missing one is fine. */
  public static void delete(Path path) throws IOException {
    try {
      delete(path, 0);
    } catch (IOException e) {
      var remove = List.of("/bin/sh", "-c", REMOVE, "sh", path.toString());
      Command.of(remove, Path.of("/"), Map.of("PATH", "/usr/bin:/bin"), Duration.ofHours(1))
          .run(new Cancellation());
      if (!Files.notExists(path, NOFOLLOW_LINKS)) {
        throw e;
      }
    }
  }

  /** Gives a directory's owner back the right to list and change it. */
  public static void unlock(Path directory) throws IOException {
    var all = PosixFilePermissions.fromString("rwx------");
    if (!Files.getPosixFilePermissions(directory).containsAll(all)) {
      Files.setPosixFilePermissions(directory, all);
    }
  }

  static List<Path> list(Path directory) throws IOException {
    var entries = new ArrayList<Path>();
    try (var stream = Files.newDirectoryStream(directory)) {
      stream.forEach(entries::add);
    } catch (DirectoryIteratorException e) {
      throw new IOException("cannot list " + directory, e);
    }
    return entries;
  }

  private static void delete(Path path, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new IOException(path + " lies too deep");
    }
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      unlock(path);
      for (Path entry : list(path)) {
        delete(entry, depth + 1);
      }
    }
    Files.deleteIfExists(path);
  }
}
