package io.tarmac4j.merger.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The directories of a clean work tree, recorded so as to find what a command has added.
 *
 * <p>This replaces {@code git clean}, which reads every directory and still leaves nested {@code
 * .git} directories, pipes, sockets and modes. Adding, removing or renaming an entry moves its
 * directory's ctime, so only those directories are read. Edits in place are left to git.
 *
 * @param children the subdirectories, by their whole paths
 */
record DirectorySnapshot(
    Path path, Inode inode, Map<Path, DirectorySnapshot> children, boolean hasAttributes) {
  private static final long SECOND = 1_000_000_000;
  private static final Path GIT = Path.of(".git");
  private static final Path ATTRIBUTES = Path.of(".gitattributes");

  /** Records a clean tree, reading only what changed since {@code known} was made. */
  static DirectorySnapshot survey(Path path, @Nullable DirectorySnapshot known, long knownAt)
      throws IOException {
    Inode inode = Inode.of(path);
    var children = new HashMap<Path, DirectorySnapshot>();
    if (known != null && inode.equals(known.inode) && inode.changed() < knownAt) {
      for (DirectorySnapshot child : known.children.values()) {
        children.put(child.path, survey(child.path, child, knownAt));
      }
      return new DirectorySnapshot(path, inode, children, known.hasAttributes);
    }
    boolean hasAttributes = false;
    for (Path entry : FileDeleter.list(path)) {
      if (!Files.isDirectory(entry, NOFOLLOW_LINKS)) {
        hasAttributes |= entry.endsWith(ATTRIBUTES) && Files.isRegularFile(entry, NOFOLLOW_LINKS);
      } else if (!entry.endsWith(GIT)) {
        children.put(
            entry, survey(entry, known == null ? null : known.children.get(entry), knownAt));
      }
    }
    return new DirectorySnapshot(path, inode, children, hasAttributes);
  }

  /** Deletes all that was added or touched since {@code stamp}, for git to restore. */
  void sweep(long stamp) throws IOException {
    sweep(Inode.of(path), stamp);
  }

  private void sweep(Inode now, long stamp) throws IOException {
    if (now.changed() < stamp && !now.equals(inode)) {
      throw new IOException("the clock was set back while " + path + " was in use");
    }
    // Git compares whole seconds, so it would miss a chmod in the second of the checkout.
    long young = (stamp - SECOND / 10) / SECOND * SECOND;
    for (Path entry : now.changed() < young ? children.keySet() : FileDeleter.list(path)) {
      Inode found = Inode.of(entry);
      DirectorySnapshot known = children.get(entry);
      if (known != null
          && found.number() == known.inode.number()
          && found.mode() == known.inode.mode()) {
        known.sweep(found, stamp);
      } else if (found.isDirectory() || found.changed() >= stamp) {
        FileDeleter.delete(entry);
      }
    }
  }

  /** As {@link #sweep}, for a tree that an earlier process left: deletes changed directories. */
  static void sweepUnknown(Path directory, long stamp) throws IOException {
    for (Path entry : FileDeleter.list(directory)) {
      Inode found = Inode.of(entry);
      if (found.changed() >= stamp) {
        FileDeleter.delete(entry);
      } else if (found.isDirectory()) {
        sweepUnknown(entry, stamp);
      }
    }
  }

  void collectAttributeFiles(List<Path> files) {
    if (hasAttributes) {
      files.add(path.resolve(ATTRIBUTES));
    }
    children.values().forEach(child -> child.collectAttributeFiles(files));
  }
}
