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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * A small shell between the JVM and an untrusted command, in a session of its own.
 *
 * <p>A watchdog process reads the shell's stdin. A line means that the JVM has cleaned up. End of
 * file means that the JVM has died, and the watchdog then kills all that the command started. The
 * shell's stdout is the command's output; its stderr gives the watchdog's pid, then the exit
 * status.
 */
final class Supervisor extends RunningProcess {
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

  private final Process shell;
  private final ProcessTree tree;

  private final CompletableFuture<?> outputRead;
  private final CompletableFuture<?> exited;
  private volatile long watchdog = -1;
  private volatile int status = KILLED;

  Supervisor(Command command, Path input) throws IOException {
    super(command);
    long mark = ThreadLocalRandom.current().nextLong(1L << 30, 1L << 31);
    var line = new ArrayList<>(NEW_SESSION);
    line.addAll(List.of("/bin/sh", "-c", SCRIPT, "tarmac", Long.toString(mark), input.toString()));
    shell = command.start(line);
    tree = new ProcessTree(shell.toHandle(), mark, started, () -> watchdog);
    outputRead = copy(shell.getInputStream(), output, command.copy());
    exited = CompletableFuture.runAsync(this::readReports, PIPES);
  }

  @Override
  CompletableFuture<?> exited() {
    return exited;
  }

  @Override
  int status() throws IOException {
    if (watchdog < 0) {
      throw new IOException("no process could be started: this machine may be out of memory");
    }
    return status;
  }

  @Override
  void finish(Duration grace) {
    boolean interrupted = Thread.interrupted();
    // If this ends before the line is written, the watchdog kills what is left.
    try (OutputStream toWatchdog = shell.getOutputStream()) {
      tree.end(grace);
      toWatchdog.write('\n');
    } catch (IOException e) {
      // The command has killed the watchdog.
    } catch (InterruptedException e) {
      interrupted = true;
    }
    // A process that could not be killed may keep the pipe open for ever.
    if (!outputRead.thenApply(done -> true).completeOnTimeout(false, 5, SECONDS).join()) {
      shell.toHandle().destroyForcibly();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void readReports() {
    try (var reports =
        new BufferedReader(new InputStreamReader(shell.getErrorStream(), US_ASCII))) {
      watchdog = nextNumber(reports, -1);
      status = nextNumber(reports, KILLED);
    } catch (IOException e) {
      status = KILLED;
    }
  }

  /** Skips anything else that a shell prints as it starts, such as a locale warning. */
  private static int nextNumber(BufferedReader reports, int atEnd) throws IOException {
    for (String line; (line = reports.readLine()) != null; ) {
      if (!line.isEmpty() && line.length() < 10 && line.chars().allMatch(Character::isDigit)) {
        return Integer.parseInt(line);
      }
    }
    return atEnd;
  }
}
