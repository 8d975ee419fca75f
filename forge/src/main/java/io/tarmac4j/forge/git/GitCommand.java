package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@code git} program. It sees no inherited {@code GIT_*} variable and none of the user's
 * or the system's configuration, runs no hook, never prompts, never collects garbage unasked, and
 * speaks English. Instances are immutable, so one can be set up once and shared.
 *
 * <pre>{@code
 * var git = GitCommand.in(mirror);
 * String tree = git.text("rev-parse", "main^{tree}");
 * var merge = git.timeout(Duration.ofMinutes(1)).run("merge-tree", "--write-tree", ours, theirs);
 * }</pre>
 */
public final class GitCommand {
  private static final int ERROR_LIMIT = 64 * 1024;
  private static final Map<String, String> SETTINGS =
      Map.of(
          "core.hooksPath", "/dev/null",
          "core.fsmonitor", "false",
          "core.attributesFile", "/dev/null",
          "core.excludesFile", "/dev/null",
          "gc.auto", "0",
          "maintenance.auto", "false");
  private static final Map<String, String> VARIABLES =
      Map.of(
          "GIT_CONFIG_NOSYSTEM", "1",
          "GIT_CONFIG_GLOBAL", "/dev/null",
          "GIT_ATTR_NOSYSTEM", "1",
          "GIT_NO_REPLACE_OBJECTS", "1",
          "GIT_TERMINAL_PROMPT", "0",
          "LC_ALL", "C");
  private static final ExecutorService PIPES =
      Executors.newCachedThreadPool(
          task -> {
            var thread = new Thread(task, "git-pipe");
            thread.setDaemon(true);
            return thread;
          });

  private static volatile @Nullable String version;

  private final Path directory;
  private final Map<String, String> variables;
  private final Map<String, String> settings;
  private final byte[] input;
  private final Duration timeout;

  private GitCommand(
      Path directory,
      Map<String, String> variables,
      Map<String, String> settings,
      byte[] input,
      Duration timeout) {
    this.directory = directory;
    this.variables = variables;
    this.settings = settings;
    this.input = input;
    this.timeout = timeout;
  }

  /** Git with this working directory, no input, and half an hour to finish. */
  public static GitCommand in(Path directory) {
    return new GitCommand(directory, VARIABLES, SETTINGS, new byte[0], Duration.ofMinutes(30));
  }

  /** The output of {@code git version}, asked once; throws if git is missing or too old. */
  public static String version() {
    String known = version;
    if (known == null) {
      known = in(Path.of("/")).execute(List.of("version")).orThrow().text();
      GitVersion.require(known);
      version = known;
    }
    return known;
  }

  /** With one more environment variable, such as {@code GIT_DIR} or {@code GIT_INDEX_FILE}. */
  public GitCommand env(String name, String value) {
    return new GitCommand(directory, with(variables, name, value), settings, input, timeout);
  }

  /** As {@code git -c key=value}, but out of the sight of {@code ps}. */
  public GitCommand config(String key, String value) {
    return new GitCommand(directory, variables, with(settings, key, value), input, timeout);
  }

  /** Reads the user's and the system's configuration, and runs hooks, as git in a shell would. */
  public GitCommand asUser() {
    var fewer = new HashMap<>(variables);
    fewer.remove("GIT_CONFIG_NOSYSTEM");
    fewer.remove("GIT_CONFIG_GLOBAL");
    for (String name : List.of("GIT_CONFIG_NOSYSTEM", "GIT_CONFIG_SYSTEM", "GIT_CONFIG_GLOBAL")) {
      String value = System.getenv(name);
      if (value != null) {
        fewer.put(name, value);
      }
    }
    var own = new HashMap<>(settings);
    own.entrySet().removeAll(SETTINGS.entrySet());
    return new GitCommand(directory, fewer, own, input, timeout);
  }

  /** With these bytes on standard input. */
  public GitCommand input(byte[] bytes) {
    return new GitCommand(directory, variables, settings, bytes, timeout);
  }

  /** With this text, in UTF-8, on standard input. */
  public GitCommand input(String text) {
    return input(text.getBytes(UTF_8));
  }

  /** With another limit, after which git and its children are killed. */
  public GitCommand timeout(Duration limit) {
    return new GitCommand(directory, variables, settings, input, limit);
  }

  /** Standard output without its last newline; throws {@link GitException} unless git exits 0. */
  public String text(String... arguments) {
    return run(arguments).orThrow().text();
  }

  /** Runs git to its end, whatever its exit status. An interrupt kills it. */
  public GitOutput run(String... arguments) {
    return run(List.of(arguments));
  }

  /** Runs git to its end, whatever its exit status. An interrupt kills it. */
  public GitOutput run(List<String> arguments) {
    version();
    return execute(arguments);
  }

  private GitOutput execute(List<String> arguments) {
    String name = "git " + arguments.get(0);
    Process process = start(arguments);
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      var out = PIPES.submit(() -> read(process.getInputStream(), Integer.MAX_VALUE));
      var err = PIPES.submit(() -> read(process.getErrorStream(), ERROR_LIMIT));
      PIPES.execute(() -> feed(process));
      if (!process.waitFor(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
        throw new TimeoutException();
      }
      return new GitOutput(
          name,
          process.exitValue(),
          out.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS),
          new String(err.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS), UTF_8).strip());
    } catch (TimeoutException e) {
      throw new GitException(name + " did not finish in " + timeout.toSeconds() + " s", e);
    } catch (ExecutionException e) {
      throw new GitException("Cannot read the output of " + name + ": " + e.getCause(), e);
    } catch (InterruptedException e) {
      kill(process);
      Thread.currentThread().interrupt();
      throw new GitException(name + " was interrupted", e);
    } finally {
      kill(process);
    }
  }

  /** Starts git for a caller that talks to it, and sees to its end. */
  Process start(List<String> arguments) {
    var command = new ArrayList<>(List.of("git"));
    command.addAll(arguments);
    var builder = new ProcessBuilder(command).directory(directory.toFile());
    var environment = builder.environment();
    environment.keySet().removeIf(name -> name.startsWith("GIT_"));
    environment.putAll(variables);
    int count = 0;
    for (var setting : settings.entrySet()) {
      environment.put("GIT_CONFIG_KEY_" + count, setting.getKey());
      environment.put("GIT_CONFIG_VALUE_" + count++, setting.getValue());
    }
    environment.put("GIT_CONFIG_COUNT", Integer.toString(count));
    try {
      return builder.start();
    } catch (IOException e) {
      throw new GitException(
          Files.isDirectory(directory)
              ? GitVersion.NEEDED + ": " + e.getMessage()
              : "Cannot run git in " + directory + ": no such directory",
          e);
    }
  }

  private void feed(Process process) {
    try (var stdin = process.getOutputStream()) {
      stdin.write(input);
    } catch (IOException ignored) {
      // Git stopped reading; its exit status says why.
    }
  }

  private static byte[] read(InputStream pipe, int limit) throws IOException {
    try (pipe) {
      byte[] kept = pipe.readNBytes(limit);
      pipe.transferTo(OutputStream.nullOutputStream());
      return kept;
    }
  }

  /** Asks first, since git removes its lock files on SIGTERM. */
  private static void kill(Process process) {
    if (process.isAlive()) {
      var family = new ArrayList<>(process.descendants().toList());
      family.add(process.toHandle());
      family.forEach(ProcessHandle::destroy);
      process.onExit().completeOnTimeout(process, 2, TimeUnit.SECONDS).join();
      family.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static Map<String, String> with(Map<String, String> map, String key, String value) {
    var more = new HashMap<>(map);
    more.put(key, value);
    return more;
  }
}
