package io.tarmac4j.model.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tarmac4j.model.process.CommandResult.Ending;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** One run of a command: watches its clocks, and clears up after it. */
final class Execution {
  private static final long TICK_MILLIS = 100;

  /** A tick longer than this means that the bot was frozen, which the command must not pay for. */
  private static final Duration LONGEST_TICK = Duration.ofSeconds(1);

  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Command command;
  private final Cancellation cancellation;
  private final BoundedOutput output = new BoundedOutput();
  private final CountDownLatch over = new CountDownLatch(1);

  private Execution(Command command, Cancellation cancellation) {
    this.command = command;
    this.cancellation = cancellation;
  }

  static CommandResult run(Command command, Cancellation cancellation) throws IOException {
    if (cancellation.isCancelled()) {
      return new CommandResult(Ending.CANCELLED, -1, "", Duration.ZERO);
    }
    var execution = new Execution(command, cancellation);
    if (command.input().isEmpty()) {
      return execution.run(Path.of("/dev/null"));
    }
    // The stdin pipe is taken: it is how the supervisor learns that this JVM has died.
    Path input = Files.createTempFile("tarmac-input-", null);
    try {
      Files.write(input, command.input().getBytes(UTF_8));
      return execution.run(input);
    } finally {
      Files.deleteIfExists(input);
    }
  }

  private CommandResult run(Path input) throws IOException {
    long start = System.nanoTime();
    Supervisor supervisor = Supervisor.start(command, input, output, over::countDown);
    Cancellation.Registration listening = cancellation.onCancel(over::countDown);
    Ending ending = Ending.CANCELLED;
    boolean interrupted = false;
    try {
      ending = watch();
    } catch (InterruptedException e) {
      interrupted = true;
    } finally {
      listening.close();
      supervisor.finish(ending == Ending.EXITED ? Duration.ZERO : GRACE);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    int status = ending == Ending.EXITED ? supervisor.status() : -1;
    return new CommandResult(
        ending, status, output.text(), Duration.ofNanos(System.nanoTime() - start));
  }

  private Ending watch() throws InterruptedException {
    Duration total = Duration.ZERO;
    Duration quiet = Duration.ZERO;
    long printed = 0;
    long last = System.nanoTime();
    while (!over.await(TICK_MILLIS, MILLISECONDS)) {
      long now = System.nanoTime();
      long tick =
          now - last > LONGEST_TICK.toNanos() ? MILLISECONDS.toNanos(TICK_MILLIS) : now - last;
      last = now;
      long size = output.size();
      total = total.plusNanos(tick);
      quiet = size == printed ? quiet.plusNanos(tick) : Duration.ZERO;
      printed = size;
      if (total.compareTo(command.timeout()) >= 0) {
        return Ending.TIMED_OUT;
      }
      if (quiet.compareTo(command.silence()) >= 0) {
        return Ending.WENT_SILENT;
      }
    }
    return cancellation.isCancelled() ? Ending.CANCELLED : Ending.EXITED;
  }
}
