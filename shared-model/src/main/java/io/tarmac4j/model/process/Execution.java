package io.tarmac4j.model.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tarmac4j.model.process.CommandResult.Ending;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** One run of a command: enforces its time limits, and cleans up after it. */
record Execution(Command command, Cancellation cancellation) {
  private static final long TICK_MILLIS = 100;

  /** A longer tick means that this JVM was suspended. That time does not count toward a limit. */
  private static final Duration LONGEST_TICK = Duration.ofSeconds(1);

  private static final Duration GRACE = Duration.ofSeconds(2);

  interface Starter {
    RunningProcess start() throws IOException;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Counting down cannot fail.
  CommandResult run(Starter starter) throws IOException {
    if (cancellation.isCancelled()) {
      return new CommandResult(Ending.CANCELLED, -1, "", Duration.ZERO);
    }
    long start = System.nanoTime();
    RunningProcess process = starter.start();
    var over = new CountDownLatch(1);
    process.exited().whenComplete((result, error) -> over.countDown());
    Cancellation.Registration listening = cancellation.onCancel(over::countDown);
    Ending ending = Ending.CANCELLED;
    boolean interrupted = false;
    try {
      ending = watch(process, over);
    } catch (InterruptedException e) {
      interrupted = true;
    } finally {
      listening.close();
      process.finish(ending == Ending.EXITED ? Duration.ZERO : GRACE);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    if (process.exited().isCompletedExceptionally()) {
      throw new IOException("cannot read its output: this machine may be out of memory");
    }
    int status = ending == Ending.EXITED ? process.status() : -1;
    return new CommandResult(
        ending, status, process.output(), Duration.ofNanos(System.nanoTime() - start));
  }

  private Ending watch(RunningProcess process, CountDownLatch over) throws InterruptedException {
    Duration total = Duration.ZERO;
    Duration quiet = Duration.ZERO;
    long printed = 0;
    long last = System.nanoTime();
    while (!over.await(TICK_MILLIS, MILLISECONDS)) {
      long now = System.nanoTime();
      long tick =
          now - last > LONGEST_TICK.toNanos() ? MILLISECONDS.toNanos(TICK_MILLIS) : now - last;
      last = now;
      long size = process.printed();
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
