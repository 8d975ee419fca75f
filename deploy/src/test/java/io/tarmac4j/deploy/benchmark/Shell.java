package io.tarmac4j.deploy.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.model.config.Dirs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Runs programs in a home directory of their own, away from the user's settings. */
final class Shell {
  private static final Pattern TIME = Pattern.compile("(\\d+)m([\\d.]+)s");

  /** In seconds. The processor's time is that of the process and all that it started. */
  record Time(double wall, double processor) {}

  private final Path home;

  Shell(Path home) {
    this.home = home;
    Bot.write(home.resolve(".gitconfig"), "[user]\nname = Ada Lovelace\nemail = ada@example.org\n");
  }

  Path home() {
    return home;
  }

  ProcessBuilder command(List<String> line) {
    var builder = new ProcessBuilder(line).directory(home.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(TARMAC|XDG|GIT)_(?!TRACE).*"));
    builder.environment().putAll(Dirs.environment(home));
    builder.environment().put("HOME", home.toString());
    return builder.redirectError(ProcessBuilder.Redirect.INHERIT);
  }

  ProcessBuilder gitCommand(Path repository, String... arguments) {
    var line = new ArrayList<>(List.of("git", "-C", repository.toString()));
    line.addAll(List.of(arguments));
    return command(line);
  }

  /** Runs git, which must succeed, and returns its output without the last line end. */
  String git(Path repository, String... arguments) throws IOException {
    return new String(output(gitCommand(repository, arguments)), UTF_8).stripTrailing();
  }

  /** Runs a command, which must succeed, and times it. */
  Time time(List<String> command) throws IOException {
    output(command(List.of("sync", "-f", ".")));
    var line = new ArrayList<>(List.of("sh", "-c", "\"$@\" >output 2>&1; s=$?; times; exit $s"));
    line.add("timed");
    line.addAll(command);
    long start = System.nanoTime();
    String times;
    try {
      times = new String(output(command(line)), UTF_8);
    } catch (IOException e) {
      throw new IOException(command + " failed:\n" + lastOutput(), e);
    }
    return new Time(
        (System.nanoTime() - start) / 1e9,
        TIME.matcher(times)
            .results()
            .mapToDouble(t -> 60 * Double.parseDouble(t.group(1)) + Double.parseDouble(t.group(2)))
            .sum());
  }

  /** What the last timed command wrote. */
  String lastOutput() throws IOException {
    return Files.readString(home.resolve("output"));
  }

  static byte[] output(ProcessBuilder command) throws IOException {
    Process process = command.start();
    process.getOutputStream().close();
    byte[] output = process.getInputStream().readAllBytes();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command.command() + " failed");
    }
    return output;
  }
}
