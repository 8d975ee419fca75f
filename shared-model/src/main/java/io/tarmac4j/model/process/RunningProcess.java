package io.tarmac4j.model.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.process.CommandResult.Ending;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** A command that has been started: enforces its time limits, and cleans up after it. */
abstract class RunningProcess {
  static final Executor PIPES = Executors.newCachedThreadPool(DaemonThreads.named("command-pipe"));

  private static final long TICK_MILLIS = 100;

  /** A longer tick means that this JVM was suspended. That time does not count toward a limit. */
  private static final Duration LONGEST_TICK = Duration.ofSeconds(1);

  private static final Duration GRACE = Duration.ofSeconds(2);

  final long started = System.nanoTime();
  final OutputBuffer output = BoundedOutput.newBuffer();
  private final Command command;

  RunningProcess(Command command) {
    this.command = command;
  }

  abstract CompletableFuture<?> exited();

  /** How many bytes it has printed so far. */
  long printed() {
    return output.size();
  }

  /** Stops what still runs, with SIGTERM and after {@code grace} SIGKILL, and reads the output. */
  abstract void finish(Duration grace);

  /** The exit status, once it has exited. */
  abstract int status() throws IOException;

  @SuppressWarnings("FutureReturnValueIgnored") // Counting down cannot fail.
  CommandResult await(Cancellation cancellation) throws IOException {
    var over = new CountDownLatch(1);
    exited().whenComplete((result, error) -> over.countDown());
    Cancellation.Registration listening = cancellation.onCancel(over::countDown);
    Ending ending = Ending.CANCELLED;
    boolean interrupted = false;
    try {
      ending = watch(over, cancellation);
    } catch (InterruptedException e) {
      interrupted = true;
    } finally {
      listening.close();
      finish(ending == Ending.EXITED ? Duration.ZERO : GRACE);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    if (exited().isCompletedExceptionally()) {
      throw new IOException("cannot read its output: this machine may be out of memory");
    }
    int status = ending == Ending.EXITED ? status() : -1;
    return new CommandResult(
        ending, status, BoundedOutput.text(output), Duration.ofNanos(System.nanoTime() - started));
  }

  private Ending watch(CountDownLatch over, Cancellation cancellation) throws InterruptedException {
    Duration total = Duration.ZERO;
    Duration quiet = Duration.ZERO;
    long printed = 0;
    long last = System.nanoTime();
    while (!over.await(TICK_MILLIS, MILLISECONDS)) {
      long now = System.nanoTime();
      long tick =
          now - last > LONGEST_TICK.toNanos() ? MILLISECONDS.toNanos(TICK_MILLIS) : now - last;
      last = now;
      long size = printed();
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

  /** Copies a pipe to its end, in the background. */
  static CompletableFuture<Void> copy(InputStream pipe, OutputStream sink) {
    return copy(pipe, sink, OutputStream.nullOutputStream());
  }

  /** The same, and also to a second stream, which stays open. */
  static CompletableFuture<Void> copy(InputStream pipe, OutputStream sink, OutputStream second) {
    return CompletableFuture.runAsync(
        () -> {
          try (pipe;
              sink) {
            // Larger than transferTo's buffer, since a command may print gigabytes.
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = pipe.read(buffer)) >= 0; ) {
              sink.write(buffer, 0, count);
              second.write(buffer, 0, count);
            }
          } catch (IOException e) {
            // The process has closed its end. Its exit status says why.
          }
        },
        PIPES);
  }
}
