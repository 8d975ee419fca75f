package io.tarmac4j.merger.sandbox;

import io.tarmac4j.model.config.Dirs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Recognises a command that can never work in the sandbox, and would otherwise reject every
 * proposal. It looks only at programs that the command names, so a build's output cannot fake it.
 */
final class SandboxDiagnostics {
  private static final Set<String> PRIVILEGED = Set.of("schroot", "sudo", "doas");

  private SandboxDiagnostics() {}

  /** What to fix, if the command starts with a program that needs privileges. */
  static Optional<String> needsPrivileges(String script) {
    return words(script)
        .findFirst()
        .map(word -> word.substring(word.lastIndexOf('/') + 1))
        .filter(PRIVILEGED::contains)
        .map(program -> program + " cannot work in the sandbox. Set sandbox = none");
  }

  /** What to fix, if the shell could not find a program that is there outside the sandbox. */
  static Optional<String> hiddenProgram(String script, String output, Mounts mounts) {
    return words(script)
        .filter(word -> output.contains(expand(word) + ": "))
        .map(word -> places(expand(word)).filter(Files::isRegularFile).toList())
        .filter(found -> !found.isEmpty() && found.stream().noneMatch(mounts::shows))
        .map(found -> "the sandbox does not show " + found.get(0) + ". Add it to sandbox_read")
        .findFirst();
  }

  static Stream<String> words(String script) {
    return Stream.of(script.split("[\\s;&|()'\"]+", 0)).filter(word -> !word.isEmpty());
  }

  private static String expand(String word) {
    return Stream.of("~/", "$HOME/")
        .filter(word::startsWith)
        .map(prefix -> Dirs.userHome() + "/" + word.substring(prefix.length()))
        .findFirst()
        .orElse(word);
  }

  private static Stream<Path> places(String word) {
    Stream<Path> places =
        word.contains("/")
            ? Stream.of(Path.of(word))
            : Stream.of(System.getenv().getOrDefault("PATH", "").split(":", 0))
                .map(directory -> Path.of(directory, word));
    return places.filter(Path::isAbsolute).map(Path::normalize);
  }
}
