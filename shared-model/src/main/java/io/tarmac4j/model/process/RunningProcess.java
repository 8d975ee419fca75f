package io.tarmac4j.model.process;

import io.tarmac4j.model.concurrent.DaemonThreads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** A command that has been started, with or without a supervisor. */
interface RunningProcess {
  Executor PIPES = Executors.newCachedThreadPool(DaemonThreads.named("command-pipe"));

  /** Completes when the command has exited. */
  CompletableFuture<?> exited();

  /** How many bytes it has printed so far. */
  long printed();

  /** Stops what still runs, with SIGTERM and after {@code grace} SIGKILL, and reads the output. */
  void finish(Duration grace);

  /** The exit status, once it has exited. */
  int status() throws IOException;

  /** The start and end of its text output. */
  String output();

  /** Copies a pipe to its end, in the background. */
  static CompletableFuture<Void> copy(InputStream pipe, OutputStream sink) {
    return CompletableFuture.runAsync(
        () -> {
          try (pipe;
              sink) {
            // Larger than transferTo's buffer, since a command may print gigabytes.
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = pipe.read(buffer)) >= 0; ) {
              sink.write(buffer, 0, count);
            }
          } catch (IOException e) {
            // The process has closed its end. Its exit status says why.
          }
        },
        PIPES);
  }
}
