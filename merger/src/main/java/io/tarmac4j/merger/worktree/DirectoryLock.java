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
import java.util.Optional;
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

  /** The slot with this number, unless someone holds it. */
  static Optional<DirectoryLock> take(Path parent, int number) throws IOException {
    Optional<DirectoryLock> slot = lock(parent, number);
    try {
      if (slot.isPresent()) {
        slot.get().touch();
      }
      return slot;
    } catch (IOException e) {
      slot.ifPresent(DirectoryLock::close);
      throw e;
    }
  }

  /** Deletes the slot's files if it is free and long unused, and returns whether it did. */
  static boolean emptyIfUnused(Path parent, int number, Duration age) throws IOException {
    Instant used = Files.getLastModifiedTime(lockFile(parent, number)).toInstant();
    Optional<DirectoryLock> free =
        used.plus(age).isBefore(Instant.now()) ? lock(parent, number) : Optional.empty();
    if (free.isPresent()) {
      try (DirectoryLock slot = free.get()) {
        FileDeleter.delete(slot.directory);
      }
    }
    return free.isPresent();
  }

  private static Optional<DirectoryLock> lock(Path parent, int number) throws IOException {
    Path lock = lockFile(parent, number);
    if (!HELD.add(lock)) {
      return Optional.empty();
    }
    FileChannel channel = null;
    DirectoryLock slot = null;
    try {
      channel = FileChannel.open(lock, CREATE, WRITE);
      if (channel.tryLock() != null) {
        slot = new DirectoryLock(parent.resolve("slot-" + number), lock, channel);
      }
      return Optional.ofNullable(slot);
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
