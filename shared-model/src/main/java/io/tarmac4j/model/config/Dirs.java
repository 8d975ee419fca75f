package io.tarmac4j.model.config;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the bot's files live.
 *
 * @param credentials the file that {@code tarmac authenticate} writes
 * @param plugins the directories that may hold plugins; they need not exist
 * @param cache mirrors and work trees; safe to delete
 * @param state the database and the broker's journal
 */
public record Dirs(
    Path configFile, Path config, Path credentials, List<Path> plugins, Path cache, Path state) {

  /** The places that the environment names, with {@code --config} if it was given. */
  public static Dirs of(Map<String, String> env, @Nullable Path configFile) {
    Path config = home(env, "CONFIG", ".config");
    List<Path> plugins = new ArrayList<>();
    for (String path : env.getOrDefault("TARMAC_PLUGIN_PATH", "").split(File.pathSeparator, -1)) {
      if (!path.isEmpty()) {
        plugins.add(Path.of(path).toAbsolutePath());
      }
    }
    return new Dirs(
        configFile == null ? config.resolve("tarmac.conf") : configFile.toAbsolutePath(),
        config,
        path(env, "TARMAC_CREDENTIALS").orElse(config.resolve("credentials")),
        plugins.isEmpty() ? List.of(config.resolve("plugins")) : List.copyOf(plugins),
        home(env, "CACHE", ".cache"),
        home(env, "STATE", ".local/state"));
  }

  /** Everything in {@code config}, {@code cache} and {@code state} under one directory. */
  public static Dirs under(Path root) {
    return of(environment(root), null);
  }

  /** The variables that put another process's files {@link #under} a directory. */
  public static Map<String, String> environment(Path root) {
    return Map.of(
        "TARMAC_CONFIG_HOME", root.resolve("config").toString(),
        "TARMAC_CACHE_HOME", root.resolve("cache").toString(),
        "TARMAC_STATE_HOME", root.resolve("state").toString());
  }

  /** The user's home: $HOME as a shell has it, which the JVM would ignore. */
  public static Path userHome() {
    return userHome(System.getenv());
  }

  private static Path userHome(Map<String, String> env) {
    return path(env, "HOME").orElseGet(() -> Path.of(System.getProperty("user.home")));
  }

  private static Path home(Map<String, String> env, String kind, String fallback) {
    return path(env, "TARMAC_" + kind + "_HOME")
        .orElseGet(
            () ->
                path(env, "XDG_" + kind + "_HOME")
                    .orElseGet(() -> userHome(env).resolve(fallback))
                    .resolve("tarmac"));
  }

  private static Optional<Path> path(Map<String, String> env, String name) {
    String value = env.getOrDefault(name, "");
    return value.isEmpty() ? Optional.empty() : Optional.of(Path.of(value).toAbsolutePath());
  }
}
