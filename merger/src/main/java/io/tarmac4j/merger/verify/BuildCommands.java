package io.tarmac4j.merger.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.tarmac4j.merger.sandbox.Sandbox;
import io.tarmac4j.merger.verify.VerifyResult.Kind;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.model.process.Command;
import io.tarmac4j.model.process.CommandResult;
import io.tarmac4j.model.process.CommandResult.Ending;
import io.tarmac4j.model.process.Environment;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a target's setup, fixup and verify commands, on any thread.
 *
 * @param live receives each command and its output as they run, with secrets not yet masked
 */
public record BuildCommands(Config config, Sandbox sandbox, OutputStream live) {
  private static final List<Key<String>> IN_ORDER =
      List.of(Keys.SETUP_COMMAND, Keys.FIXUP_COMMAND, Keys.VERIFY_COMMAND);

  private static final long FULL = 4L << 20;

  /** A build that runs out of space often deletes its half-written file before it exits. */
  private static final long NEARLY_FULL = 1L << 30;

  /** SIGHUP, SIGINT and SIGTERM, as a shell reports them. */
  private static final Set<Integer> STOP_SIGNALS = Set.of(129, 130, 143);

  /**
   * What is being built: the proposals in the order of their merges, on trunk at {@code base}.
   *
   * @param check the named check whose command stands in for verify_command
   */
  public record Subject(
      List<String> proposals, String base, String commit, @Nullable String check) {
    public Subject(List<String> proposals, String base, String commit) {
      this(proposals, base, commit, null);
    }

    private String name(Key<String> command) {
      if (check == null) {
        return command.name();
      }
      return (command.equals(Keys.VERIFY_COMMAND) ? "" : command.name() + " for ")
          + "check "
          + check;
    }
  }

  public BuildCommands(Config config, Sandbox sandbox) {
    this(config, sandbox, OutputStream.nullOutputStream());
  }

  public BuildCommands writingTo(OutputStream sink) {
    return new BuildCommands(config, sandbox, sink);
  }

  /** The commands that the target has, in order. */
  public static Stream<String> scripts(Target target) {
    return IN_ORDER.stream().flatMap(key -> script(target, key).stream());
  }

  /** Runs the commands in a tree that has just been checked out, until one fails. */
  public VerifyResult run(
      Target target, WorkTree tree, Subject subject, Cancellation cancellation) {
    var log = new StringBuilder();
    try {
      if (subject.check() != null) {
        String heading = "== check " + subject.check() + "\n";
        log.append(heading);
        live.write(heading.getBytes(UTF_8));
      }
      for (Key<String> key : IN_ORDER) {
        Optional<String> script = script(target, key);
        if (script.isEmpty()) {
          continue;
        }
        live.write(("$ " + script.get() + "\n").getBytes(UTF_8));
        List<String> globs =
            key.equals(Keys.VERIFY_COMMAND) ? target.get(Keys.TEST_REPORTS) : List.of();
        var reports = new TestReports(tree.path(), globs, config::scrub);
        CommandResult finished =
            sandbox.run(
                command(script.get(), target, tree, subject),
                target,
                tree,
                tree.home(subject.check()),
                cancellation);
        String transcript = config.scrub("$ " + script.get() + "\n" + finished.output());
        log.append(transcript).append(transcript.endsWith("\n") ? "" : "\n");
        if (!transcript.endsWith("\n")) {
          live.write('\n');
        }
        if (finished.succeeded()) {
          continue;
        }
        if (finished.ending() == Ending.CANCELLED || stoppedWithTheBot(finished, cancellation)) {
          return new VerifyResult(Kind.CANCELLED, Finding.of("cancelled"), log.toString());
        }
        requireHealthyMachine(tree, finished.output());
        String summary = subject.name(key) + " " + describe(finished, target);
        live.write((summary + "\n").getBytes(UTF_8));
        Finding finding = reports.explain(summary, transcript.stripTrailing());
        Kind kind = key.equals(Keys.VERIFY_COMMAND) ? failure(finished) : Kind.SETUP_FAILED;
        return new VerifyResult(kind, finding, log.append(summary).append('\n').toString());
      }
      return VerifyResult.passed(log.toString());
    } catch (IOException e) {
      var finding = Finding.of(config.scrub(ErrorMessages.describe(e)));
      return new VerifyResult(Kind.OUTAGE, finding, log.toString());
    }
  }

  private static Kind failure(CommandResult finished) {
    boolean shellCannotRun = finished.status() == 126 || finished.status() == 127;
    return finished.ending() == Ending.EXITED && shellCannotRun ? Kind.NOT_RUNNABLE : Kind.FAILED;
  }

  private static Optional<String> script(Target target, Key<String> key) {
    return target.find(key).filter(script -> !script.isBlank());
  }

  private Command command(String script, Target target, WorkTree tree, Subject subject)
      throws IOException {
    Map<String, String> environment = Environment.withoutSecrets(System.getenv(), config::scrub);
    environment.put("TARMAC_TARGET", target.name());
    environment.put("TARMAC_PROPOSALS", String.join(" ", subject.proposals()));
    environment.put("TARMAC_BASE", subject.base());
    environment.put("TARMAC_COMMIT", subject.commit());
    if (subject.check() != null) {
      environment.put("TARMAC_CHECK", subject.check());
      environment.keySet().removeIf(name -> name.matches("XDG_\\w+_HOME"));
      environment.put("HOME", Files.createDirectories(tree.home(subject.check())).toString());
    }
    return Command.of(
            List.of("/bin/sh", "-c", script),
            tree.path(),
            environment,
            target.get(Keys.VERIFY_COMMAND_TIMEOUT))
        .withSilence(target.get(Keys.VERIFY_COMMAND_OUTPUT_TIMEOUT))
        .withCopyTo(live);
  }

  /**
   * A service manager signals every process at once, and the command may exit before the bot is
   * cancelled.
   */
  private static boolean stoppedWithTheBot(CommandResult finished, Cancellation cancellation) {
    if (!STOP_SIGNALS.contains(finished.status())) {
      return false;
    }
    var cancelled = new CountDownLatch(1);
    var listening = cancellation.onCancel(cancelled::countDown);
    try {
      return cancelled.await(2, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    } finally {
      listening.close();
    }
  }

  /** Throws if this machine, rather than the tree, may have caused the failure. */
  private static void requireHealthyMachine(WorkTree tree, String output) throws IOException {
    if (!Files.isDirectory(tree.mirror())) {
      throw new IOException(tree.mirror() + " was deleted during the build");
    }
    long free = tree.mirror().toFile().getUsableSpace();
    boolean complained =
        output.contains("No space left on device") || output.contains("Disk quota exceeded");
    if (free < FULL || (complained && free < NEARLY_FULL)) {
      tree.discard();
      throw new IOException("the disk that holds " + tree.path() + " is full");
    }
  }

  private static String describe(CommandResult finished, Target target) {
    return switch (finished.ending()) {
      case TIMED_OUT ->
          "timed out after %d s".formatted(target.get(Keys.VERIFY_COMMAND_TIMEOUT).toSeconds());
      case WENT_SILENT ->
          "timed out after %d s without output"
              .formatted(target.get(Keys.VERIFY_COMMAND_OUTPUT_TIMEOUT).toSeconds());
      case EXITED, CANCELLED -> "failed with status " + finished.status();
    };
  }
}
