package io.tarmac4j.model.process;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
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
 */
public record Command(
    List<String> arguments,
    Path directory,
    Map<String, String> environment,
    String input,
    Duration timeout,
    Duration silence) {

  public Command {
    arguments = List.copyOf(arguments);
    environment = Map.copyOf(environment);
  }

  /** A command with no input and one time limit. */
  public static Command of(
      List<String> arguments, Path directory, Map<String, String> environment, Duration timeout) {
    return new Command(arguments, directory, environment, "", timeout, timeout);
  }

  public Command withInput(String text) {
    return new Command(arguments, directory, environment, text, timeout, silence);
  }

  public Command withSilence(Duration limit) {
    return new Command(arguments, directory, environment, input, timeout, limit);
  }

  /**
   * Runs it to the end. However it ends, and even if this JVM is killed, the processes that it
   * started are killed too. An interrupt counts as a cancellation, and stays set.
   *
   * @throws IOException if this machine could not start a process, which is no fault of the command
   */
  public CommandResult run(Cancellation cancellation) throws IOException {
    return Execution.run(this, cancellation);
  }
}
