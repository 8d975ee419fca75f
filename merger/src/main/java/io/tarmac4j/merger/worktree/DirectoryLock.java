package io.tarmac4j.merger.worktree;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A directory that one process at a time may use. The kernel frees it when that process dies. */
final class DirectoryLock implements AutoCloseable {
  /** Closing any descriptor of a file drops this process's lock on it, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path directory;
  private final Path lock;
  private final FileChannel channel;
  private final long inode;

  private DirectoryLock(Path directory, Path lock, FileChannel channel) throws IOException {
    this.directory = directory;
    this.lock = lock;
    this.channel = channel;
    this.inode = Inode.of(lock).number();
  }

  static Path lockFile(Path parent, int number) {
    return parent.resolve("slot-" + number + ".lock");
  }

  /** The first slot that nobody holds. */
  static DirectoryLock firstFree(Path parent) throws IOException {
    Files.createDirectories(parent);
    DirectoryLock slot = null;
    for (int number = 0; slot == null; number++) {
      slot = lock(parent, number);
    }
    try {
      slot.touch();
      return slot;
    } catch (IOException e) {
      slot.close();
      throw e;
    }
  }

  /** Deletes the slot's files if it is free and long unused, and returns whether it did. */
  static boolean emptyIfUnused(Path parent, int number, Duration age) throws IOException {
    Instant used = Files.getLastModifiedTime(lockFile(parent, number)).toInstant();
    boolean unused = used.plus(age).isBefore(Instant.now());
    try (DirectoryLock slot = unused ? lock(parent, number) : null) {
      if (slot != null) {
        FileDeleter.delete(slot.directory);
      }
      return slot != null;
    }
  }

  /** Null if someone holds the slot. */
  private static @Nullable DirectoryLock lock(Path parent, int number) throws IOException {
    Path lock = lockFile(parent, number);
    if (!HELD.add(lock)) {
      return null;
    }
    FileChannel channel = null;
    DirectoryLock slot = null;
    try {
      channel = FileChannel.open(lock, CREATE, WRITE);
      if (channel.tryLock() != null) {
        slot = new DirectoryLock(parent.resolve("slot-" + number), lock, channel);
      }
      return slot;
    } finally {
      if (slot == null) {
        release(lock, channel);
      }
    }
  }

  Path directory() {
    return directory;
  }

  /** Marks the slot as recently used. Returns false if the lock file has been deleted. */
  boolean touch() throws IOException {
    try {
      if (!channel.isOpen() || Inode.of(lock).number() != inode) {
        return false;
      }
    } catch (NoSuchFileException e) {
      return false;
    }
    // By path, without opening: see HELD.
    lock.toFile().setLastModified(Instant.now().toEpochMilli());
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    return true;
  }

  @Override
  public void close() {
    if (channel.isOpen()) {
      release(lock, channel);
    }
  }

  private static void release(Path lock, @Nullable FileChannel channel) {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(lock);
    }
  }
}
