package io.tarmac4j.deploy.init;

import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.sandbox.HiddenTool;
import io.tarmac4j.merger.verify.BuildCommands;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.NamedCheck;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The keys that a new section needs to build a project.
 *
 * @param lines as they stand in the file
 * @param source the file that gave the command
 * @param steps what a person must still do
 */
record BuildKeys(List<String> lines, String source, List<String> steps) {
  /** Empty if the project's test command cannot be guessed. */
  static Optional<BuildKeys> guess(
      Config config, Target target, Path root, Map<String, String> environment) throws IOException {
    var lines = new ArrayList<String>();
    var steps = new ArrayList<String>();
    var variables = new HashMap<>(environment);
    List<String> scripts = ownScripts(target, root);
    String source = InTreeSettings.FILE;
    if (scripts.isEmpty()) {
      TestCommand command = TestCommand.guess(root).orElse(null);
      if (command == null) {
        return Optional.empty();
      }
      source = command.source();
      String verify = command.verify();
      Path virtualenv = command.isPython() ? virtualenv(root, environment).orElse(null) : null;
      if (virtualenv != null) {
        // Named in full, since the bot will not run with it activated.
        verify =
            "PATH='%s':\"$PATH\" %s".formatted(virtualenv.toString().replace("'", "'\\''"), verify);
        variables.merge("PATH", virtualenv.toString(), (path, first) -> first + ":" + path);
      }
      if (command.setup() != null) {
        lines.add(line(Keys.SETUP_COMMAND, command.setup()));
      }
      lines.add(line(Keys.VERIFY_COMMAND, verify));
      command.programs().stream()
          .filter(program -> !isOnPath(program, variables))
          .forEach(program -> steps.add("install " + program + ", which is not on PATH"));
      scripts = List.of(String.join(" ", command.programs()), command.indirect());
    }
    List<Path> needs =
        HiddenTool.find(config, target, scripts, variables).stream()
            .filter(tool -> tool.named() != null)
            .flatMap(tool -> tool.needs().stream())
            .toList();
    if (!needs.isEmpty()) {
      // A section's list replaces that of [Tarmac].
      lines.add(
          line(
              Keys.SANDBOX_READ,
              Stream.concat(target.get(Keys.SANDBOX_READ).stream(), needs.stream())
                  .distinct()
                  .map(Path::toString)
                  .collect(Collectors.joining(", "))));
    }
    return Optional.of(new BuildKeys(lines, source, steps));
  }

  /** The commands of the project's own tarmac.conf, which a guess would override. */
  private static List<String> ownScripts(Target target, Path root) throws IOException {
    Path file = root.resolve(InTreeSettings.FILE);
    if (!Files.isRegularFile(file)) {
      return List.of();
    }
    Target own = target.withInTree(Files.readAllBytes(file), warning -> {});
    return own.find(Keys.VERIFY_COMMAND).isEmpty() && own.checks().isEmpty()
        ? List.of()
        : Stream.concat(BuildCommands.scripts(own), own.checks().stream().map(NamedCheck::command))
            .toList();
  }

  /** The programs of the active virtualenv, or else of the project's. */
  private static Optional<Path> virtualenv(Path root, Map<String, String> environment) {
    return Stream.concat(
            Stream.ofNullable(environment.get("VIRTUAL_ENV")), Stream.of(".venv", "venv"))
        .map(root::resolve)
        .filter(it -> Files.exists(it.resolve("pyvenv.cfg")))
        .findFirst()
        .map(it -> it.resolve("bin"));
  }

  private static boolean isOnPath(String program, Map<String, String> environment) {
    return Stream.of(environment.getOrDefault("PATH", "").split(":", 0))
        .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
  }

  private static String line(Key<?> key, String value) {
    return key.name() + " = " + value.replace("%", "%%");
  }
}
