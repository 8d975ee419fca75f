package io.tarmac4j.model.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A program to run, and its limits.
 *
 * @param arguments the program and its arguments, which no shell expands
 * @param environment all of its environment; nothing is inherited
 * @param input what it reads on stdin
 * @param timeout how long it may run in all
 * @param silence how long it may go without printing
 * @param copy receives its output as it is printed; must not block, and is not closed
 */
public record Command(
    List<String> arguments,
    Path directory,
    Map<String, String> environment,
    String input,
    Duration timeout,
    Duration silence,
    OutputStream copy) {

  private static final CommandResult NOT_STARTED =
      new CommandResult(CommandResult.Ending.CANCELLED, -1, "", Duration.ZERO);

  public Command {
    arguments = List.copyOf(arguments);
    environment = Map.copyOf(environment);
  }

  /** A command with no input and one time limit. */
  public static Command of(
      List<String> arguments, Path directory, Map<String, String> environment, Duration timeout) {
    return new Command(
        arguments, directory, environment, "", timeout, timeout, OutputStream.nullOutputStream());
  }

  public Command withInput(String text) {
    return new Command(arguments, directory, environment, text, timeout, silence, copy);
  }

  public Command withSilence(Duration limit) {
    return new Command(arguments, directory, environment, input, timeout, limit, copy);
  }

  public Command withCopyTo(OutputStream sink) {
    return new Command(arguments, directory, environment, input, timeout, silence, sink);
  }

  /**
   * Runs it to the end. However it ends, and even if this JVM is killed, the processes that it
   * started are killed too. An interrupt counts as a cancellation, and stays set.
   *
   * @throws IOException if this machine could not start a process, which is no fault of the command
   */
  public CommandResult run(Cancellation cancellation) throws IOException {
    if (cancellation.isCancelled()) {
      return NOT_STARTED;
    }
    if (input.isEmpty()) {
      return new Supervisor(this, Path.of("/dev/null")).await(cancellation);
    }
    // The input goes through a file, since the supervisor uses the pipe to detect this JVM's death.
    Path file = Files.createTempFile("tarmac-input-", null);
    try {
      Files.write(file, input.getBytes(UTF_8));
      return new Supervisor(this, file).await(cancellation);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /**
   * Runs a trusted program, such as git, at the cost of one process. The same limits apply, but a
   * daemon that it starts keeps running, and so does the program if this JVM is killed.
   *
   * @param stdin is read in place of {@link #input}
   * @param stdout receives all of stdout; the result's output is stderr alone
   * @throws IOException if the program or the directory is missing
   */
  public CommandResult runTrusted(
      byte[] stdin, ByteArrayOutputStream stdout, Cancellation cancellation) throws IOException {
    return cancellation.isCancelled()
        ? NOT_STARTED
        : new DirectProcess(this, stdin, stdout).await(cancellation);
  }

  Process start(List<String> wrapper) throws IOException {
    var builder = new ProcessBuilder(new ArrayList<>(wrapper)).directory(directory.toFile());
    builder.command().addAll(arguments);
    builder.environment().clear();
    builder.environment().putAll(environment);
    return builder.start();
  }
}
