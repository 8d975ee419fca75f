package io.tarmac4j.model.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.model.process.CommandResult.Ending;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTest {
  private static final Duration LONG = Duration.ofMinutes(2);

  /** Leaves its parent, its session, its environment and its pipes, and ignores signals. */
  private static final String DAEMON =
      "(setsid env -i /bin/sh -c 'trap \"\" TERM HUP INT; echo $$ >p; /bin/mv p pid; exec /bin/sleep 300'"
          + " </dev/null >/dev/null 2>&1 &); until [ -f pid ]; do sleep 0.01; done; ";

  @TempDir Path dir;

  @Test
  void reportsStatusAndBothStreams() throws Exception {
    CommandResult finished = run("echo out; echo err >&2; exit 3");

    assertThat(finished.ending()).isEqualTo(Ending.EXITED);
    assertThat(finished.status()).isEqualTo(3);
    assertThat(finished.output()).isEqualTo("out\nerr\n");
  }

  @Test
  void passesArgumentsAndInputAsText() throws Exception {
    var command =
        Command.of(
            List.of("/bin/sh", "-c", "echo \"$1\"; cat", "sh", "$(false) `x` *"),
            dir,
            path(),
            LONG);

    assertThat(command.withInput("héllo").run(new Cancellation()).output())
        .isEqualTo("$(false) `x` *\nhéllo");
  }

  @Test
  void inputIsEmptyUnlessGiven() throws Exception {
    assertThat(run("cat").succeeded()).isTrue();
  }

  @Test
  void missingProgramFailsButMissingDirectoryIsOurFault() throws Exception {
    var missing = Command.of(List.of("no-such-program"), dir, path(), LONG).run(new Cancellation());

    assertThat(missing.status()).isEqualTo(127);
    assertThat(missing.output()).contains("no-such-program");
    assertThatIOException()
        .isThrownBy(() -> shell(dir.resolve("gone"), "true", LONG).run(new Cancellation()));
  }

  @Test
  void toleratesInvalidUtf8AndDropsTerminalCodes() throws Exception {
    assertThat(run("printf 'a\\377b\\000c \\033[1;31mred\\033[0m'").output())
        .isEqualTo("a\uFFFDbc red");
  }

  @Test
  void keepsWholeLinesOfHeadAndTail() throws Exception {
    String output = run("seq 100001 300000").output();

    assertThat(output).startsWith("100001\n").endsWith("\n300000\n").hasSizeLessThan(66_000);
    assertThat(output.lines().filter(line -> line.length() != 6))
        .containsExactly("[... " + 7 * (200_001 - output.lines().count()) + " bytes left out ...]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sleep 300 & echo $! >pid",
        DAEMON + "true",
        DAEMON + "sleep 0.3",
        DAEMON + "kill 0",
        DAEMON + "kill -9 0"
      })
  void leavesNoProcessAfterItExits(String script) throws Exception {
    assertThat(run(script).ending()).isEqualTo(Ending.EXITED);
    assertThat(daemonRuns()).isFalse();
  }

  @Test
  void stopsChattyCommandThatNeverEnds() throws Exception {
    var finished =
        shell(dir, "while :; do echo tick; sleep 0.05; done", Duration.ofMillis(500))
            .withSilence(LONG)
            .run(new Cancellation());

    assertThat(finished.ending()).isEqualTo(Ending.TIMED_OUT);
    assertThat(finished.succeeded()).isFalse();
  }

  @Test
  void stopsSilentCommand() throws Exception {
    var command = shell(dir, "sleep 300", LONG).withSilence(Duration.ofMillis(200));

    assertThat(command.run(new Cancellation()).ending()).isEqualTo(Ending.WENT_SILENT);
  }

  @Test
  void cancellingLetsTrapsRunThenKillsWhatIgnoresSignals() throws Exception {
    var cancellation = new Cancellation();
    String script = "trap 'echo tidied; exit' TERM; " + DAEMON + "sleep 300 & wait";
    var running = new FutureTask<>(() -> shell(dir, script, LONG).run(cancellation));
    new Thread(running).start();
    await().atMost(LONG).until(() -> Files.exists(dir.resolve("pid")));

    cancellation.cancel();

    assertThat(running.get().ending()).isEqualTo(Ending.CANCELLED);
    assertThat(running.get().output()).contains("tidied");
    assertThat(daemonRuns()).isFalse();
  }

  /** A shell whose child dies first stops waiting, and may exit before its own signal comes. */
  @Test
  void cancellingSignalsEachParentBeforeItsChildren() throws Exception {
    Files.writeString(
        dir.resolve("nest"),
        """
        trap 'echo tidied; exit' TERM
        if [ $1 -gt 1 ]; then sh nest $(($1 - 1)) & else sh -c '>ready; exec sleep 300' & fi
        wait
        """);
    var cancellation = new Cancellation();
    var running = new FutureTask<>(() -> shell(dir, "exec sh nest 45", LONG).run(cancellation));
    new Thread(running).start();
    await().atMost(LONG).until(() -> Files.exists(dir.resolve("ready")));

    cancellation.cancel();

    assertThat(running.get().output()).isEqualTo("tidied\n".repeat(45));
  }

  @Test
  void trustedProgramGetsAndGivesBytesApartFromItsErrors() throws Exception {
    byte[] bytes = new byte[1 << 20];
    new Random(1).nextBytes(bytes);
    var stdout = new ByteArrayOutputStream();

    var result =
        shell(dir, "cat; echo err >&2; exit 3", LONG).runTrusted(bytes, stdout, new Cancellation());

    assertThat(stdout.toByteArray()).isEqualTo(bytes);
    assertThat(result.output()).isEqualTo("err\n");
    assertThat(result.status()).isEqualTo(3);
  }

  @Test
  void interruptStopsTrustedProgramAndItsChildren() throws Exception {
    String script =
        "trap 'echo tidied >&2; exit' TERM; sh -c 'echo $$ >p; mv p pid; exec sleep 300' & wait";
    var command = shell(dir, script, LONG);
    var running =
        new FutureTask<>(
            () -> command.runTrusted(new byte[0], new ByteArrayOutputStream(), new Cancellation()));
    var thread = new Thread(running);
    thread.start();
    await().atMost(LONG).until(() -> Files.exists(dir.resolve("pid")));

    thread.interrupt();

    assertThat(running.get().ending()).isEqualTo(Ending.CANCELLED);
    assertThat(running.get().output()).contains("tidied");
    await().atMost(LONG).until(() -> !daemonRuns());
  }

  @Test
  void cancelledCommandNeverStarts() throws Exception {
    var cancellation = new Cancellation();
    cancellation.cancel();

    assertThat(shell(dir, "touch ran", LONG).run(cancellation).ending())
        .isEqualTo(Ending.CANCELLED);
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void diesWithTheJvm() throws Exception {
    Process jvm = inSmallJvm(DAEMON + "sleep 300");
    try {
      await().atMost(LONG).until(() -> Files.exists(dir.resolve("pid")));
      assertThat(daemonRuns()).isTrue();
    } finally {
      jvm.destroyForcibly();
    }
    await().atMost(LONG).until(() -> !daemonRuns());
  }

  @Test
  void twoGigabytesOfOutputFitInASmallHeap() throws Exception {
    Process jvm = inSmallJvm("echo first; dd if=/dev/zero bs=1M count=2048 2>/dev/null; echo last");

    assertThat(jvm.inputReader().lines())
        .containsExactly("first", "[... 2147418123 bytes left out ...]", "last");
    assertThat(jvm.waitFor()).isZero();
  }

  /** The small JVM's program. */
  public static void main(String[] arguments) throws IOException {
    System.out.print(shell(Path.of("."), arguments[0], LONG).run(new Cancellation()).output());
  }

  private Process inSmallJvm(String script) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx32m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            CommandTest.class.getName(),
            script)
        .directory(dir.toFile())
        .start();
  }

  private boolean daemonRuns() throws IOException {
    Path stat = Path.of("/proc", Files.readString(dir.resolve("pid")).strip(), "stat");
    try {
      return !Files.readString(stat).contains(") Z ");
    } catch (IOException gone) {
      return false;
    }
  }

  private CommandResult run(String script) throws IOException {
    return shell(dir, script, LONG).run(new Cancellation());
  }

  private static Command shell(Path dir, String script, Duration timeout) {
    return Command.of(List.of("/bin/sh", "-c", script), dir, path(), timeout);
  }

  private static Map<String, String> path() {
    return Map.of("PATH", System.getenv("PATH"));
  }
}
