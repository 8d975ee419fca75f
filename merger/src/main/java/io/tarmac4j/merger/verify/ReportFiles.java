package io.tarmac4j.merger.verify;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.jspecify.annotations.Nullable;

/** The regular files in a tree that {@code test_reports} matches. No symbolic link is followed. */
final class ReportFiles extends SimpleFileVisitor<Path> {
  private final Path root;
  private final List<FastIgnoreRule> rules;
  private final SortedMap<Path, Map<String, Object>> stamps = new TreeMap<>();

  private ReportFiles(Path root, List<String> globs) {
    this.root = root;
    rules = globs.stream().map(it -> new FastIgnoreRule(it.replaceFirst("^\\./", "/"))).toList();
  }

  /** Each file, with attributes that change when it is written. */
  static SortedMap<Path, Map<String, Object>> in(Path root, List<String> globs) throws IOException {
    var files = new ReportFiles(root, globs);
    if (!globs.isEmpty()) {
      Files.walkFileTree(root, files);
    }
    return files.stamps;
  }

  @Override
  public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
    return directory.endsWith(".git") ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
    if (attributes.isRegularFile() && matches(root.relativize(file).toString())) {
      try {
        stamps.put(file, Files.readAttributes(file, "unix:ctime,ino,size", NOFOLLOW_LINKS));
      } catch (IOException e) {
        return visitFileFailed(file, e);
      }
    }
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult postVisitDirectory(Path directory, @Nullable IOException unreadable) {
    return FileVisitResult.CONTINUE;
  }

  /** The last match decides. A pattern that names a directory stands for the XML files in it. */
  private boolean matches(String path) {
    boolean matches = false;
    for (FastIgnoreRule rule : rules) {
      if (rule.isMatch(path, false, !path.endsWith(".xml"))) {
        matches = rule.getResult();
      }
    }
    return matches;
  }
}
