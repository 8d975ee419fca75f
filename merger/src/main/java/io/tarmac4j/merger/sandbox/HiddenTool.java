package io.tarmac4j.merger.sandbox;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A directory on the bot's PATH whose programs do not work in the sandbox as they do outside. A
 * command then fails, or silently runs the system's program of the same name.
 *
 * @param needs what {@code sandbox_read} must name
 * @param named the program in it that a command names, if one does
 */
public record HiddenTool(Path directory, List<Path> needs, @Nullable String named) {

  /** Those on this PATH, for the target's sandbox and these commands. */
  public static List<HiddenTool> find(
      Config config, Target target, List<String> scripts, Map<String, String> environment)
      throws IOException {
    Mounts mounts = new Mounts(config).allowing(target);
    List<Path> path =
        Stream.of(environment.getOrDefault("PATH", "").split(":", 0))
            .map(name -> Path.of(name).normalize())
            .filter(directory -> directory.isAbsolute() && Files.isDirectory(directory))
            .distinct()
            .toList();
    var named = new HashMap<Path, String>();
    scripts.stream()
        .flatMap(SandboxDiagnostics::words)
        .filter(word -> word.matches("\\w[\\w.+-]*"))
        .forEach(
            word ->
                path.stream()
                    .filter(directory -> Files.isRegularFile(directory.resolve(word)))
                    .findFirst()
                    .ifPresent(directory -> named.putIfAbsent(directory, word)));
    var found = new ArrayList<HiddenTool>();
    for (Path directory : path) {
      List<Path> needs =
          needs(directory, environment).stream()
              .filter(Files::exists)
              .distinct()
              .filter(need -> !mounts.showsTheSame(need))
              .toList();
      if (!needs.isEmpty()) {
        found.add(new HiddenTool(directory, needs, named.get(directory)));
      }
    }
    return found;
  }

  /** What is wrong, and what to add. */
  public String advice() {
    String what =
        named == null
            ? "the programs in " + directory + ", which is on PATH"
            : directory.resolve(named).toString();
    return "the sandbox cannot run %s. If builds need that, add to sandbox_read: %s"
        .formatted(what, needs.stream().map(Path::toString).collect(Collectors.joining(", ")));
  }

  /** The programs of a version manager or a virtualenv need more than their own directory. */
  private static List<Path> needs(Path directory, Map<String, String> environment)
      throws IOException {
    Path parent = Objects.requireNonNullElse(directory.getParent(), directory);
    if (Files.exists(directory.resolve("rustup"))) {
      String home = environment.getOrDefault("HOME", "/") + "/.rustup";
      // Not the whole of ~/.cargo, which holds the login for crates.io.
      return List.of(directory, Path.of(environment.getOrDefault("RUSTUP_HOME", home)));
    } else if (Files.exists(parent.resolve("pyvenv.cfg"))) {
      Path python = directory.resolve("python");
      Path base = Files.exists(python) ? python.toRealPath().getParent() : null;
      return base == null ? List.of(parent) : List.of(parent, installation(base));
    }
    return List.of(installation(directory));
  }

  /**
   * The root of what pyenv, rbenv, asdf, nvm, SDKMAN, Go or conda installed, or else the directory
   * itself.
   */
  private static Path installation(Path programs) {
    Path parent = Objects.requireNonNullElse(programs.getParent(), programs);
    boolean managed =
        programs.endsWith("shims")
            || parent.toString().matches(".*/(versions|candidates)/.*")
            || Stream.of("shims", "conda-meta", "pkg/tool")
                .anyMatch(it -> Files.isDirectory(parent.resolve(it)));
    return managed ? parent : programs;
  }
}
