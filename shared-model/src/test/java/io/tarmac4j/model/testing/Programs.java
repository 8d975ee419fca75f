package io.tarmac4j.model.testing;

import static org.junit.jupiter.api.Assertions.fail;

import java.io.File;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/** The programs beyond a JDK, Maven and git that some tests need. */
public final class Programs {
  private static final List<DatagramSocket> RESERVED = new CopyOnWriteArrayList<>();

  private Programs() {}

  /** Finds a program. Without it the test is skipped, or fails when {@code CI=true}. */
  public static Path require(String name) {
    for (Path directory : directories()) {
      if (Files.isExecutable(directory.resolve(name))) {
        return directory.resolve(name);
      }
    }
    throw unavailable(name + " is not installed");
  }

  /** Runs a program to its end and gives its output, or throws if it fails or takes minutes. */
  public static String run(Path directory, String... command) throws IOException {
    Path output = Files.createTempFile(directory, "output", null);
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      if (!process.waitFor(3, TimeUnit.MINUTES) || process.exitValue() != 0) {
        throw new IOException(command[0] + " failed: " + Files.readString(output));
      }
      return Files.readString(output);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    } finally {
      process.destroyForcibly();
    }
  }

  /** Skips the test and says why, or fails it when {@code CI=true}. It never returns. */
  public static RuntimeException unavailable(String why) {
    System.err.println("Skipping a test: " + why);
    throw "true".equals(System.getenv("CI"))
        ? new IllegalStateException(why)
        : new TestAbortedException(why);
  }

  /**
   * A loopback port that is free now, below those that the kernel hands to clients. No test gets it
   * again, in this JVM or another, even while its server is down: the UDP port of the same number
   * stays bound as a lock.
   */
  public static int freePort() {
    Random random = new Random();
    for (int attempt = 0; attempt < 100; attempt++) {
      int port = 10_000 + random.nextInt(22_000);
      try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        RESERVED.add(new DatagramSocket(port, InetAddress.getLoopbackAddress()));
        return socket.getLocalPort();
      } catch (IOException taken) {
        // Try another.
      }
    }
    return fail("no free port");
  }

  /**
   * Sends SIGKILL and waits. {@code onExit} of an ended process would wait for whichever has its id
   * now.
   */
  public static void kill(Process process) {
    if (process.isAlive()) {
      process.destroyForcibly().onExit().join();
    }
  }

  private static List<Path> directories() {
    List<Path> directories = new ArrayList<>();
    Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":", -1))
        .map(Path::of)
        .forEach(directories::add);
    // Debian keeps PostgreSQL's server programs off the PATH.
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    Stream.of(versions == null ? new File[0] : versions)
        .forEach(version -> directories.add(version.toPath().resolve("bin")));
    return directories;
  }
}
