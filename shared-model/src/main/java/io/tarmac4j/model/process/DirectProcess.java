package io.tarmac4j.model.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A trusted program, run as a plain child process. Its stdout is kept whole, apart from stderr. */
final class DirectProcess extends RunningProcess {
  private final Process process;
  private final ByteArrayOutputStream stdout;
  private final CompletableFuture<?> exited;
  private final CompletableFuture<?> stderrRead;

  @SuppressWarnings("FutureReturnValueIgnored") // A program need not read all of its input.
  DirectProcess(Command command, byte[] stdin, ByteArrayOutputStream stdout) throws IOException {
    super(command);
    this.stdout = stdout;
    process = command.start(List.of());
    exited = copy(process.getInputStream(), stdout).thenRunAsync(this::awaitExit, PIPES);
    stderrRead = copy(process.getErrorStream(), output);
    copy(new ByteArrayInputStream(stdin), process.getOutputStream());
  }

  @Override
  CompletableFuture<?> exited() {
    return exited;
  }

  @Override
  long printed() {
    return stdout.size() + output.size();
  }

  @Override
  void finish(Duration grace) {
    if (process.isAlive()) {
      var tree = Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
      tree.forEach(ProcessHandle::destroy);
      process.onExit().completeOnTimeout(process, grace.toMillis(), MILLISECONDS).join();
      tree.forEach(ProcessHandle::destroyForcibly);
    }
    // A daemon that it started, such as a shared SSH connection, may keep stderr open.
    stderrRead.completeOnTimeout(null, 2, SECONDS).join();
  }

  @Override
  int status() {
    return process.exitValue();
  }

  /** Not {@code onExit}, which starts a new thread each time on a machine with two cores. */
  private void awaitExit() {
    try {
      process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
