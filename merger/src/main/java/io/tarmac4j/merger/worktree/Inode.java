package io.tarmac4j.merger.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;

/**
 * What lstat says of a file.
 *
 * @param changed its ctime in nanoseconds, which every change moves and no command can forge
 */
record Inode(long number, int mode, long changed) {
  private static final int TYPE = 0xF000;
  private static final int DIRECTORY = 0x4000;

  static Inode of(Path path) throws IOException {
    var values = Files.readAttributes(path, "unix:ino,mode,ctime", NOFOLLOW_LINKS);
    return new Inode(
        (Long) requireNonNull(values.get("ino")),
        (Integer) requireNonNull(values.get("mode")),
        ((FileTime) requireNonNull(values.get("ctime"))).to(NANOSECONDS));
  }

  boolean isDirectory() {
    return (mode & TYPE) == DIRECTORY;
  }
}
