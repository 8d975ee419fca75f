package io.tarmac4j.merger.sandbox;

import io.tarmac4j.merger.verify.BuildCommands;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.NamedCheck;
import io.tarmac4j.model.config.SandboxMode;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.model.process.Command;
import io.tarmac4j.model.process.CommandResult;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs commands under bubblewrap, where the target wants that and the machine can do it. */
public final class Sandbox {
  private static final Logger LOG = LoggerFactory.getLogger(Sandbox.class);

  // As root, a command that kept its capabilities could remount a read-only path.
  private static final List<String> ISOLATION =
      List.of(
          "--die-with-parent --new-session --unshare-pid --unshare-ipc --cap-drop ALL"
              .split(" ", 0));

  /** Printed from inside, to tell a command that fails from a sandbox that never started. */
  private static final String STARTED = "sandbox started\n";

  private static final int NOT_FOUND = 127;

  private final Config config;
  private final String program;
  private @Nullable Boolean usable;

  public Sandbox(Config config) {
    this(config, "bwrap");
  }

  public Sandbox(Config config, String program) {
    this.config = config;
    this.program = program;
  }

  /**
   * Tries the target's sandbox, for {@code tarmac check}: why it cannot start, and what to fix.
   * Empty if it works or if {@code sandbox} is {@code none}.
   */
  public Optional<String> probe(Target target) {
    if (target.get(Keys.SANDBOX) == SandboxMode.NONE) {
      return Optional.empty();
    }
    try {
      Mounts mounts = new Mounts(config).allowing(target);
      Optional<String> problem = probe(options(mounts, target.get(Keys.SANDBOX_NETWORK)));
      var scripts =
          Stream.concat(
                  BuildCommands.scripts(target), target.checks().stream().map(NamedCheck::command))
              .map(SandboxDiagnostics::needsPrivileges);
      return problem.or(() -> scripts.flatMap(Optional::stream).findFirst());
    } catch (IOException e) {
      return Optional.of(ErrorMessages.describe(e));
    }
  }

  /** Runs a shell command in the target's sandbox; an IOException if the sandbox is at fault. */
  public CommandResult run(
      Command command, Target target, WorkTree tree, Path home, Cancellation cancellation)
      throws IOException {
    SandboxMode mode = target.get(Keys.SANDBOX);
    if (mode == SandboxMode.NONE || (mode == SandboxMode.AUTO && !usable())) {
      return command.run(cancellation);
    }
    String script = command.arguments().get(command.arguments().size() - 1);
    refuse(SandboxDiagnostics.needsPrivileges(script));
    Mounts mounts = new Mounts(config).withHome(home).allowing(target).building(tree);
    List<String> line = options(mounts, target.get(Keys.SANDBOX_NETWORK));
    line.addAll(List.of("--chdir", tree.path().toString(), "/bin/sh", "-c"));
    line.addAll(List.of("echo " + STARTED + "exec \"$@\"", "sh"));
    line.addAll(command.arguments());
    var environment = new HashMap<>(command.environment());
    environment.keySet().removeIf(name -> name.matches("XDG_\\w+_(HOME|DIR)|TMPDIR|TMP|TEMP"));
    environment.put("HOME", Mounts.home().toString());
    CommandResult finished =
        Command.of(line, tree.path(), environment, command.timeout())
            .withSilence(command.silence())
            .withCopyTo(new AfterMarker(STARTED, command.copy()))
            .run(cancellation);
    int start = finished.output().indexOf(STARTED);
    if (start < 0 && finished.ending() != CommandResult.Ending.CANCELLED) {
      throw new IOException(explain(finished));
    }
    String output = start < 0 ? "" : finished.output().substring(start + STARTED.length());
    if (finished.status() == NOT_FOUND) {
      refuse(SandboxDiagnostics.hiddenProgram(script, output, mounts));
    }
    return new CommandResult(finished.ending(), finished.status(), output, finished.took());
  }

  private static void refuse(Optional<String> problem) throws IOException {
    if (problem.isPresent()) {
      throw new IOException(problem.get());
    }
  }

  /** Decided once, so that a temporary error later on can never turn the sandbox off. */
  private synchronized boolean usable() throws IOException {
    if (usable == null) {
      Optional<String> problem = probe(options(new Mounts(config), /* network= */ true));
      problem.ifPresent(
          why ->
              LOG.warn("Commands run without a sandbox, and can read the bot's secrets: {}", why));
      usable = problem.isEmpty();
    }
    return usable;
  }

  private Optional<String> probe(List<String> line) throws IOException {
    line.addAll(List.of("/bin/sh", "-c", ":"));
    var path = Map.of("PATH", System.getenv().getOrDefault("PATH", "/usr/bin:/bin"));
    CommandResult finished =
        Command.of(line, Path.of("/"), path, Duration.ofMinutes(1)).run(new Cancellation());
    if (finished.ending() != CommandResult.Ending.EXITED) {
      throw new IOException("the trial of bubblewrap did not finish");
    }
    return finished.succeeded() ? Optional.empty() : Optional.of(explain(finished));
  }

  private List<String> options(Mounts mounts, boolean network) throws IOException {
    var line = new ArrayList<>(List.of(program));
    line.addAll(ISOLATION);
    line.addAll(mounts.arguments());
    if (!network) {
      line.add("--unshare-net");
    }
    return line;
  }

  private static String explain(CommandResult failed) {
    return failed.status() == NOT_FOUND
        ? "bubblewrap is not installed. Install it, or set sandbox = none"
        : "bubblewrap cannot start (%s). Allow it user namespaces, or set sandbox = none"
            .formatted(failed.output().strip());
  }
}
