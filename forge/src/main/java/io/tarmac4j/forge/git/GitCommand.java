package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.model.process.Command;
import io.tarmac4j.model.process.CommandResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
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
  private static final String NEEDED = "Tarmac needs git 2.38 or later on the PATH";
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

  private static final Pattern USER_VARIABLES =
      Pattern.compile(
          "HOME|SSH_AUTH_SOCK|GIT_(CONFIG_(NOSYSTEM|SYSTEM|GLOBAL)|SSH|(SSL|PROXY|HTTP)_.*)");

  private static final Pattern PROGRESS =
      Pattern.compile(
          "(remote: )?((Enumerating|Counting|Compressing|Receiving|Resolving) (objects|deltas): "
              + "|Total \\d+ \\(delta)|Cloning into ");

  /** How long git may run in all, and how long without printing. */
  private record Limits(Duration total, @Nullable Duration silence) {}

  private static volatile @Nullable String version;

  private final Path directory;
  private final Map<String, String> variables;
  private final List<Map.Entry<String, String>> settings;
  private final byte[] input;
  private final Limits limits;

  private GitCommand(
      Path directory,
      Map<String, String> variables,
      List<Map.Entry<String, String>> settings,
      byte[] input,
      Limits limits) {
    this.directory = directory;
    this.variables = variables;
    this.settings = settings;
    this.input = input;
    this.limits = limits;
  }

  /** Git with this working directory, no input, and half an hour to finish. */
  public static GitCommand in(Path directory) {
    var limits = new Limits(Duration.ofMinutes(30), null);
    return new GitCommand(
        directory, VARIABLES, List.copyOf(SETTINGS.entrySet()), new byte[0], limits);
  }

  /** The output of {@code git version}, asked once; throws if git is missing or too old. */
  public static String version() {
    String known = version;
    if (known == null) {
      known = in(Path.of("/")).execute(List.of("version")).orThrow().text();
      requireRecent(known);
      version = known;
    }
    return known;
  }

  /** Git 2.38 brought {@code merge-tree --write-tree}. */
  static void requireRecent(String banner) {
    var numbers = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})").matcher(banner);
    int major = numbers.find() ? Integer.parseInt(numbers.group(1)) : 0;
    if (major < 2 || (major == 2 && Integer.parseInt(numbers.group(2)) < 38)) {
      throw new GitException(NEEDED + ", but found \"" + banner + "\"");
    }
  }

  /** With one more environment variable, such as {@code GIT_DIR} or {@code GIT_INDEX_FILE}. */
  public GitCommand env(String name, String value) {
    var more = new HashMap<>(variables);
    more.put(name, value);
    return new GitCommand(directory, more, settings, input, limits);
  }

  /** As {@code git -c key=value}, but not on the command line, where others could read it. */
  public GitCommand config(String key, String value) {
    var more = new ArrayList<>(settings);
    more.add(Map.entry(key, value));
    return new GitCommand(directory, variables, more, input, limits);
  }

  /** Reads the configuration of a user with this environment, and runs hooks, as in a shell. */
  public GitCommand asUser(Map<String, String> environment) {
    var merged = new HashMap<>(variables);
    merged.remove("GIT_CONFIG_NOSYSTEM");
    merged.remove("GIT_CONFIG_GLOBAL");
    environment.forEach(
        (name, value) -> {
          if (USER_VARIABLES.matcher(name).matches()) {
            merged.put(name, value);
          }
        });
    var all = new ArrayList<Map.Entry<String, String>>();
    String count = environment.getOrDefault("GIT_CONFIG_COUNT", "");
    for (int n = 0; count.matches("\\d{1,4}") && n < Integer.parseInt(count); n++) {
      all.add(
          Map.entry(
              environment.getOrDefault("GIT_CONFIG_KEY_" + n, ""),
              environment.getOrDefault("GIT_CONFIG_VALUE_" + n, "")));
    }
    settings.stream().filter(setting -> !SETTINGS.entrySet().contains(setting)).forEach(all::add);
    return new GitCommand(directory, merged, all, input, limits);
  }

  /** With these bytes on standard input. */
  public GitCommand input(byte[] bytes) {
    return new GitCommand(directory, variables, settings, bytes, limits);
  }

  /** With this text, in UTF-8, on standard input. */
  public GitCommand input(String text) {
    return input(text.getBytes(UTF_8));
  }

  /** With another limit, after which git and its children are killed. */
  public GitCommand timeout(Duration limit) {
    var changed = new Limits(limit, limits.silence());
    return new GitCommand(directory, variables, settings, input, changed);
  }

  /** Kills git once it has printed nothing for this long. */
  GitCommand maxSilence(Duration limit) {
    var changed = new Limits(limits.total(), limit);
    return new GitCommand(directory, variables, settings, input, changed);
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
    var words = new ArrayList<>(List.of("git"));
    words.addAll(arguments);
    Duration silence = Objects.requireNonNullElse(limits.silence(), limits.total());
    var command = Command.of(words, directory, environment(), limits.total()).withSilence(silence);
    var stdout = new ByteArrayOutputStream();
    CommandResult result;
    try {
      result = command.runTrusted(input, stdout, new Cancellation());
    } catch (IOException e) {
      throw new GitException(
          Files.isDirectory(directory)
              ? NEEDED + ": " + e.getMessage()
              : "Cannot run git in " + directory + ": no such directory",
          e);
    }
    var errors = result.output().lines().filter(line -> !PROGRESS.matcher(line).lookingAt());
    return switch (result.ending()) {
      case EXITED ->
          new GitOutput(
              name, result.status(), stdout.toByteArray(), errors.collect(joining("\n")).strip());
      case TIMED_OUT ->
          throw new GitException(name + " did not finish in " + limits.total().toSeconds() + " s");
      case WENT_SILENT ->
          throw new GitException(
              name + " timed out after " + silence.toSeconds() + " s of silence");
      case CANCELLED -> throw new GitException(name + " was interrupted");
    };
  }

  private Map<String, String> environment() {
    var environment = new HashMap<>(System.getenv());
    environment.keySet().removeIf(name -> name.startsWith("GIT_"));
    environment.putAll(variables);
    int count = 0;
    for (var setting : settings) {
      environment.put("GIT_CONFIG_KEY_" + count, setting.getKey());
      environment.put("GIT_CONFIG_VALUE_" + count++, setting.getValue());
    }
    environment.put("GIT_CONFIG_COUNT", Integer.toString(count));
    return environment;
  }
}
