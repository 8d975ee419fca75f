package io.tarmac4j.router.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A real PostgreSQL on a loopback port, in a temporary directory. Skips the test if there is none.
 */
public final class Postgres implements AutoCloseable {
  private static final String USER = "tarmac";
  private static final String PASSWORD = "store-pass-word";

  private final Path bin;
  private final Path directory;
  private final List<String> asOwner;
  private final int port = Programs.freePort();
  private final AtomicInteger databases = new AtomicInteger();
  private Process server;

  private Postgres() throws IOException {
    bin = Programs.require("initdb").toRealPath().getParent();
    // The server refuses to run as root.
    boolean root = System.getProperty("user.name").equals("root");
    asOwner =
        root
            ? List.of(
                Programs.require("setpriv").toString(),
                "--reuid=postgres",
                "--regid=postgres",
                "--init-groups")
            : List.of();
    directory = Files.createTempDirectory("tarmac-postgres");
    Path password = Files.writeString(directory.resolve("password"), PASSWORD);
    Files.setPosixFilePermissions(password, PosixFilePermissions.fromString("rw-r--r--"));
    if (root) {
      var users = directory.getFileSystem().getUserPrincipalLookupService();
      Files.setOwner(directory, users.lookupPrincipalByName("postgres"));
    }
  }

  /** Makes a cluster and starts it. */
  public static Postgres start() {
    try {
      Postgres postgres = new Postgres();
      postgres.run(
          "initdb",
          "-D",
          "data",
          "-U",
          USER,
          "--pwfile=password",
          "-A",
          "md5",
          "-E",
          "UTF8",
          "--no-locale",
          "--no-sync");
      postgres.resume();
      return postgres;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Makes an empty database, and gives its {@code database_url}. */
  public String newDatabase() {
    String name = "tarmac" + databases.incrementAndGet();
    try (Connection connection = DriverManager.getConnection(url("postgres"));
        Statement sql = connection.createStatement()) {
      sql.execute("CREATE DATABASE " + name);
      return url(name);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private String url(String database) {
    return "jdbc:postgresql://127.0.0.1:%d/%s?user=%s&password=%s"
        .formatted(port, database, USER, PASSWORD);
  }

  /** Shuts the server down, dropping its connections and keeping its data. */
  public void stop() {
    if (server.isAlive()) {
      run("pg_ctl", "stop", "-D", "data", "-m", "fast", "-W");
      server.onExit().join();
    }
  }

  /** Starts the server again, on the same port. */
  public void resume() {
    server =
        launch(
            "postgres",
            "-D",
            "data",
            "-h",
            "127.0.0.1",
            "-p",
            "" + port,
            "-k",
            "",
            "-F",
            "-B",
            "16MB");
    await()
        .atMost(Duration.ofMinutes(1))
        .failFast(() -> assertThat(server.isAlive()).as(this::log).isTrue())
        .ignoreExceptions()
        .untilAsserted(() -> DriverManager.getConnection(url("postgres")).close());
  }

  private void run(String program, String... arguments) {
    assertThat(launch(program, arguments).onExit().join().exitValue()).as(this::log).isZero();
  }

  private Process launch(String program, String... arguments) {
    List<String> command = new ArrayList<>(asOwner);
    command.add(bin.resolve(program).toString());
    command.addAll(List.of(arguments));
    try {
      return new ProcessBuilder(command)
          .directory(directory.toFile())
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.appendTo(directory.resolve("log").toFile()))
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String log() {
    try {
      return Files.readString(directory.resolve("log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    stop();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
