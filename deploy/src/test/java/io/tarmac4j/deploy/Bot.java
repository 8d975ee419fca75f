package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * The built program as its users have it: real processes, started by the launcher, with config,
 * cache and state under one directory. Closing it ends the processes that it started.
 */
public final class Bot implements AutoCloseable {
  /** Long enough for a loaded machine; no test waits this long when all is well. */
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  /** The checkout's root. */
  public static final Path CHECKOUT =
      Path.of(System.getProperty("tarmac.checkout", "..")).toAbsolutePath().normalize();

  private final Path home;
  private final int httpPort = Programs.freePort();
  private final int brokerPort = Programs.freePort();
  private final Map<String, String> environment = new HashMap<>();
  private final List<Run> runs = new CopyOnWriteArrayList<>();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private List<String> launcher = List.of(CHECKOUT.resolve("deploy/bin/tarmac").toString());

  public Bot(Path home) {
    this.home = home;
    environment.putAll(Dirs.environment(home));
    environment.put("HOME", home.toString());
    write(home.resolve(".gitconfig"), "[user]\nname = Ada Lovelace\nemail = ada@example.org\n");
  }

  public Dirs dirs() {
    return Dirs.under(home);
  }

  public int httpPort() {
    return httpPort;
  }

  public int brokerPort() {
    return brokerPort;
  }

  /**
   * Writes tarmac.conf. The ports are given in [DEFAULT], so the text may have its own [Tarmac].
   */
  public Bot configure(String text) {
    write(
        dirs().configFile(),
        "[DEFAULT]\nhttp_listen = 127.0.0.1:%d\nbroker_listen = 127.0.0.1:%d\n\n%s"
            .formatted(httpPort, brokerPort, text));
    return this;
  }

  /** The configuration as the program reads it. */
  public Config config() {
    return Config.load(dirs());
  }

  /** Sets a variable for the processes that are started from now on. */
  public Bot env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** Starts processes by another command than the checkout's launcher. */
  public Bot launcher(String... command) {
    launcher = List.of(command);
    return this;
  }

  /** Starts {@code tarmac} with these arguments. */
  public Run start(String... arguments) {
    var command =
        new ProcessBuilder(Stream.concat(launcher.stream(), Stream.of(arguments)).toList());
    command.environment().keySet().removeIf(name -> name.matches("(TARMAC|XDG|GIT)_.*"));
    command.environment().putAll(environment);
    Run run =
        new Run(
            command.directory(home.toFile()),
            home.resolve("runs").resolve(runs.size() + "-" + UUID.randomUUID()));
    runs.add(run);
    return run;
  }

  /** Runs {@code tarmac} to its end, whatever its exit status. */
  public Run run(String... arguments) {
    return start(arguments).end();
  }

  /** Runs {@code tarmac}, which must exit 0. */
  public Run succeed(String... arguments) {
    Run run = run(arguments);
    assertThat(run.status()).as("%s", run).isZero();
    return run;
  }

  /** Runs {@code tarmac merge}, which must exit 0. */
  public Run merge(String... flags) {
    return succeed(Stream.concat(Stream.of("merge"), Stream.of(flags)).toArray(String[]::new));
  }

  /** Starts {@code tarmac serve} and waits until it is healthy. */
  public Run serve() {
    return healthy(start("serve"));
  }

  /** Waits until a process with a router in it answers on /health. */
  public Run healthy(Run router) {
    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .failFast(() -> assertThat(router.isAlive()).as("%s", router).isTrue())
        .until(() -> send(request("/health")).statusCode() == 200);
    return router;
  }

  /** Waits for a condition, and shows every process's output if it does not come. */
  public void until(String what, Callable<Boolean> condition) {
    try {
      await(what).atMost(PATIENCE).until(condition);
    } catch (RuntimeException e) {
      throw new AssertionError("waited in vain for " + what + "\n" + runs, e);
    }
  }

  /** The URL of a path on the router. */
  public URI url(String path) {
    return URI.create("http://127.0.0.1:" + httpPort + path);
  }

  public HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(url(path)).timeout(PATIENCE);
  }

  public HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** Writes a file and the directories above it. */
  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    runs.forEach(Run::kill);
  }
}
