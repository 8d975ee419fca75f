package io.tarmac4j.model.plugin.host;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.plugin.Hook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a directory of plugins. A file that looks like a plugin but cannot run is an error. */
final class PluginDirectory {
  private static final Pattern IGNORED =
      Pattern.compile(
          "\\..*|README.*|__init__\\.py|__pycache__|.*~"
              + "|.*\\.(disabled|bak|orig|dpkg-\\w+|rpmsave|rpmnew)");
  private static final String HOOKS = "pre_merge, pre_commit, post_commit or post_merge";

  private PluginDirectory() {}

  static List<InstalledPlugin> read(Path directory, Config config) {
    if (Files.notExists(directory, LinkOption.NOFOLLOW_LINKS)) {
      return List.of();
    }
    var found = new ArrayList<InstalledPlugin>();
    var jars = new ArrayList<Path>();
    for (Path path : entries(directory)) {
      Optional<Hook> hook = hookNamed(name(path));
      if (hook.isPresent()) {
        found.addAll(executables(path, hook.get(), config));
      } else if (name(path).endsWith(".jar")) {
        jars.add(path);
      } else {
        refuseIfMisplaced(path, directory);
      }
    }
    if (!jars.isEmpty()) {
      found.addAll(0, JarPlugin.load(jars, config.get(Keys.PLUGIN_TIMEOUT)));
    }
    return found;
  }

  private static Optional<Hook> hookNamed(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace('-', '_').replaceFirst("^tarmac_", "");
    return Stream.of(Hook.values()).filter(hook -> hook.toString().equals(plain)).findFirst();
  }

  private static List<InstalledPlugin> executables(Path directory, Hook hook, Config config) {
    var found = new ArrayList<InstalledPlugin>();
    for (Path file : entries(directory)) {
      if (Files.isDirectory(file)) {
        continue;
      }
      if (!Files.isExecutable(file)) {
        throw new ConfigException(
            "the plugin %s is not executable. Run chmod +x on it, or end its name with .disabled"
                .formatted(file));
      }
      found.add(new ExecutablePlugin(new Plugins.Entry(name(file), Set.of(hook), file), config));
    }
    return found;
  }

  private static void refuseIfMisplaced(Path path, Path directory) {
    if (name(path).endsWith(".py") || Files.exists(path.resolve("__init__.py"))) {
      throw new ConfigException(
          ("%s is a Python plugin of the old Tarmac, which cannot be loaded. To port it, make it"
                  + " an executable script in %s/HOOK/ (HOOK is %s) that reads JSON on stdin and"
                  + " exits 0 to pass, 75 to skip or 1 to reject; see docs/plugins.md. To do"
                  + " without it, end its name with .disabled")
              .formatted(path, directory, HOOKS));
    }
    boolean runnable =
        Files.isDirectory(path)
            ? entries(path).stream().anyMatch(PluginDirectory::isProgram)
            : isProgram(path);
    if (runnable) {
      throw new ConfigException(
          "%s would never run: executable plugins belong in %s/HOOK/, where HOOK is %s"
              .formatted(path, directory, HOOKS));
    }
  }

  private static boolean isProgram(Path path) {
    return Files.isRegularFile(path) && Files.isExecutable(path);
  }

  private static List<Path> entries(Path directory) {
    try (Stream<Path> all = Files.list(directory)) {
      return all.filter(path -> !IGNORED.matcher(name(path)).matches()).sorted().toList();
    } catch (IOException e) {
      throw new ConfigException(
          "cannot list the plugin directory " + directory + ": " + ErrorMessages.describe(e));
    }
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
