package io.tarmac4j.deploy.state;

import io.tarmac4j.model.config.Secret;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** The directory of the database and the broker's journal. Closing it releases its locks. */
public final class StateDir implements AutoCloseable {
  /** What only one process at a time may use. */
  public enum Use {
    BROKER,
    DATABASE
  }

  private final Path path;
  private final List<FileChannel> locks = new ArrayList<>();

  public StateDir(Path path) throws IOException {
    this.path = path;
    if (!Files.isDirectory(path)) {
      Files.createDirectories(path);
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
    }
  }

  public Path path() {
    return path;
  }

  /** Takes a lock until this is closed or the process ends; false if another process has it. */
  public boolean lock(Use use) throws IOException {
    Path file = path.resolve(use.name().toLowerCase(Locale.ROOT) + ".lock");
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    locks.add(channel);
    return channel.tryLock() != null;
  }

  /** Takes every lock, for a run with a broker and a database of its own. */
  public boolean lockAll() throws IOException {
    return lock(Use.BROKER) && lock(Use.DATABASE);
  }

  /** Whether an earlier process may have left a landing or a notification unfinished. */
  public boolean hasUnfinishedWork() {
    return Files.exists(unfinished());
  }

  /** Records on disk, before any work begins, that a later run must look for unfinished work. */
  public void beginWork() throws IOException {
    if (!hasUnfinishedWork()) {
      Files.write(unfinished(), new byte[0]);
      try (FileChannel directory = FileChannel.open(path)) {
        directory.force(true);
      }
    }
  }

  /**
   * Records that nothing is pending, so that a run with nothing to land need not start the broker.
   */
  public void finishWork() throws IOException {
    Files.deleteIfExists(unfinished());
  }

  /** The parts' password on the embedded broker, made by whichever of them starts first. */
  public Secret brokerPassword() throws IOException {
    Path file = path.resolve("broker-password");
    if (!Files.exists(file)) {
      byte[] random = new byte[24];
      new SecureRandom().nextBytes(random);
      // A temporary file has mode 0600, and creating a link is atomic.
      Path draft = Files.createTempFile(path, "broker-password", ".new");
      try {
        Files.writeString(
            draft,
            HexFormat.of().formatHex(random) + "\n",
            StandardOpenOption.WRITE,
            StandardOpenOption.SYNC);
        Files.createLink(file, draft);
      } catch (FileAlreadyExistsException raced) {
        // Another process created it first, so use that one.
      } finally {
        Files.delete(draft);
      }
    }
    return new Secret(Files.readString(file).strip());
  }

  private Path unfinished() {
    return path.resolve("unfinished");
  }

  @Override
  public void close() throws IOException {
    for (FileChannel lock : locks) {
      lock.close();
    }
  }
}
