package io.tarmac4j.model.process;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * A small shell that stands between the JVM and a command, in a session of its own.
 *
 * <p>Its stdin is a lifeline. A line on it means that the JVM has cleared up; its end means that
 * the JVM has died, and a watchdog then kills what the command started. Its stdout is the command's
 * output, and on its stderr it names the watchdog and then the command's exit status.
 */
final class Supervisor {
  // dash calls the limit on file locks -w, and bash -x. See ProcessTree for why it is set.
  private static final String SCRIPT =
      """
      exec 3<&0 4>&2 2>/dev/null <"$2"
      trap '' HUP INT QUIT TERM
      {
        read -r line <&3 && exit
        PATH=/usr/bin:/bin:$PATH
        for round in 1 2 3 4 5 6 7 8 9; do
          found=$(grep -ls "^Max file locks  *$1 " /proc/[0-9]*/limits)
          [ -n "$found" ] || break
          for file in $found; do file=${file#/proc/}; kill -9 "${file%/limits}"; done
        done
        kill -9 -$$
      } >/dev/null 4>&- &
      trap : HUP INT QUIT TERM
      echo $! >&4
      (ulimit -S -w "$1" || ulimit -S -x "$1"; shift 2; exec "$@" 2>&1 3<&- 4>&-)
      echo $? >&4
      exec >&- 4>&-
      wait
      """;

  private static final int KILLED = 128 + 9;

  private static final List<String> NEW_SESSION =
      Stream.of("/usr/bin/setsid", "/bin/setsid", "/run/current-system/sw/bin/setsid")
          .filter(path -> Files.isExecutable(Path.of(path)))
          .limit(1)
          .toList();

  private static final Executor READERS =
      Executors.newCachedThreadPool(
          task -> {
            var thread = new Thread(task, "command-output");
            thread.setDaemon(true);
            return thread;
          });

  private final Process shell;
  private final ProcessTree tree;
  private final CountDownLatch drained = new CountDownLatch(1);
  private volatile long watchdog = -1;
  private volatile int status = KILLED;

  private Supervisor(Process shell, ProcessTree tree) {
    this.shell = shell;
    this.tree = tree;
  }

  static Supervisor start(Command command, Path input, BoundedOutput output, Runnable onExit)
      throws IOException {
    long mark = ThreadLocalRandom.current().nextLong(1L << 30, 1L << 31);
    var line = new ArrayList<>(NEW_SESSION);
    line.addAll(List.of("/bin/sh", "-c", SCRIPT, "tarmac", Long.toString(mark), input.toString()));
    line.addAll(command.arguments());
    var builder = new ProcessBuilder(line).directory(command.directory().toFile());
    builder.environment().clear();
    builder.environment().putAll(command.environment());
    long started = System.nanoTime();
    Process shell = builder.start();
    var supervisor = new Supervisor(shell, new ProcessTree(shell.toHandle(), mark, started));
    READERS.execute(() -> supervisor.copyOutput(output));
    READERS.execute(() -> supervisor.readReports(onExit));
    return supervisor;
  }

  /** The command's exit status, once it has exited. */
  int status() throws IOException {
    if (watchdog < 0) {
      throw new IOException("no process could be started: this machine may be out of memory");
    }
    return status;
  }

  /** Ends every process of the command, politely for {@code grace}, and collects their output. */
  void finish(Duration grace) {
    boolean interrupted = Thread.interrupted();
    try {
      tree.end(grace, () -> watchdog);
      release();
      // Bounded, since a process that could not be killed may hold the pipe for ever.
      if (!drained.await(5, SECONDS)) {
        shell.toHandle().destroyForcibly();
      }
    } catch (InterruptedException e) {
      interrupted = true;
      cutLifeline();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void release() {
    try (OutputStream lifeline = shell.getOutputStream()) {
      lifeline.write('\n');
    } catch (IOException e) {
      // The command killed the shell, so there is nobody to release.
    }
  }

  private void cutLifeline() {
    try {
      shell.getOutputStream().close();
    } catch (IOException e) {
      // It is cut already.
    }
  }

  private void copyOutput(BoundedOutput output) {
    try (var printed = shell.getInputStream()) {
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = printed.read(buffer)) >= 0; ) {
        output.append(buffer, count);
      }
    } catch (IOException e) {
      // The pipe was closed under us when the shell ended: that is the end of the output.
    } finally {
      drained.countDown();
    }
  }

  private void readReports(Runnable onExit) {
    try (var reports =
        new BufferedReader(new InputStreamReader(shell.getErrorStream(), US_ASCII))) {
      watchdog = nextNumber(reports, -1);
      status = nextNumber(reports, KILLED);
    } catch (IOException e) {
      status = KILLED;
    } finally {
      onExit.run();
    }
  }

  /** Passes over what a shell may say as it starts, such as a complaint about the locale. */
  private static int nextNumber(BufferedReader reports, int atEnd) throws IOException {
    for (String line; (line = reports.readLine()) != null; ) {
      if (!line.isEmpty() && line.length() < 10 && line.chars().allMatch(Character::isDigit)) {
        return Integer.parseInt(line);
      }
    }
    return atEnd;
  }
}
