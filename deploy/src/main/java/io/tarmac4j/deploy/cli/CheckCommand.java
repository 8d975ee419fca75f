package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.deploy.TerminalText;
import io.tarmac4j.deploy.broker.BrokerConnection;
import io.tarmac4j.deploy.broker.DeadLetterQueue;
import io.tarmac4j.deploy.broker.DivertCheck;
import io.tarmac4j.deploy.broker.EmbeddedBroker;
import io.tarmac4j.deploy.state.StateDir;
import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.merger.Merger;
import io.tarmac4j.merger.sandbox.Sandbox;
import io.tarmac4j.merger.worktree.TreeDir;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Listen;
import io.tarmac4j.model.config.SandboxMode;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.notifier.Notifier;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatProbe;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.DatabaseInspector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    description = "Check the config, and try each forge, remote, broker and sandbox.")
final class CheckCommand extends Subcommand {
  private int problems;

  @Override
  public Integer call() throws IOException {
    Config config = tarmac.config();
    List<Target> targets = targets(config, List.of());
    String plugins = Formats.count(Plugins.load(config).list().size(), "plugin");
    String sections = Formats.count(targets.size(), "target");
    say("ok", "config", config.dirs().configFile() + ": " + sections + ", " + plugins);
    check("git", GitCommand::version);
    check("cache", () -> writable(config.dirs().cache()));
    check("state", () -> writable(config.dirs().state()));
    checkLog(config.get(Keys.LOG_FILE));
    check("database", () -> new DatabaseInspector(config, config.dirs().state()).check());
    check("broker", () -> broker(config));
    Notifier.networks(config).forEach(this::checkChat);
    try (Forges forges = new Forges(config);
        TempDirectory scratch = new TempDirectory("tarmac-check")) {
      for (Target target : targets) {
        checkTarget(config, target, forges, scratch.path().resolve(target.fileName()));
      }
    }
    System.out.println(
        problems == 0 ? "All is well." : Formats.count(problems, "problem") + " to mend.");
    return status(problems == 0);
  }

  private void checkChat(ChatNetwork network) {
    try (network) {
      ChatProbe probe = network.probe();
      say(probe.complete() ? "ok" : "warn", network.name(), probe.text());
    } catch (IOException e) {
      fail(network.name(), ErrorMessages.describe(e));
    }
  }

  private void checkTarget(Config config, Target target, Forges forges, Path scratch) {
    Forge forge = forges.of(target);
    if (check(target + " forge", () -> forges.forLanding(target).check())
        && !forge.checksPushAccess()) {
      check(target + " remote", () -> remote(forge.trunk(), scratch));
    }
    if (target.checks().isEmpty() && target.find(Keys.VERIFY_COMMAND).isEmpty()) {
      say(
          "warn",
          target + " verify",
          "no verify_command here: unless the tree's tarmac.conf has one, proposals land untested");
    }
    target.find(Keys.TREE_DIR).ifPresent(path -> check(target + " tree_dir", () -> treeDir(path)));
    checkSandbox(new Sandbox(config), target);
    if (target.find(Keys.SIGNING_KEY).isPresent()) {
      check(target + " signing", () -> Merger.checkSigningKey(target).orElseThrow());
    }
  }

  private void checkSandbox(Sandbox sandbox, Target target) {
    SandboxMode mode = target.get(Keys.SANDBOX);
    Optional<String> broken = sandbox.probe(target);
    if (broken.isEmpty()) {
      say("ok", target + " sandbox", mode == SandboxMode.NONE ? "none" : "bubblewrap works");
      return;
    }
    // Auto skips the sandbox only if bubblewrap itself fails. A wrong key stops every build.
    Optional<String> unusable =
        mode == SandboxMode.AUTO ? sandbox.probe(withDefaultSandbox(target)) : Optional.empty();
    if (unusable.isPresent()) {
      say("warn", target + " sandbox", "commands run without one: " + unusable.get());
    } else {
      fail(target + " sandbox", broken.get());
    }
  }

  private static Target withDefaultSandbox(Target target) {
    return target
        .with(Keys.SANDBOX_READ, List.of())
        .with(Keys.SANDBOX_WRITE, List.of())
        .with(Keys.SANDBOX_NETWORK, true)
        .with(Keys.SETUP_COMMAND, "true")
        .with(Keys.FIXUP_COMMAND, "true")
        .with(Keys.VERIFY_COMMAND, "true");
  }

  /** Creates no file, because one created by root could not be written by the bot's user. */
  private void checkLog(Path file) {
    Path nearest = file;
    while (!Files.exists(nearest) && nearest.getParent() != null) {
      nearest = nearest.getParent();
    }
    boolean rightKind = nearest.equals(file) != Files.isDirectory(nearest);
    if (rightKind && Files.isWritable(nearest)) {
      say("ok", "log", file + " can be written");
    } else {
      say("warn", "log", file + " cannot be written; set log_file");
    }
  }

  private static String remote(Branch trunk, Path scratch) throws IOException {
    try (var repository = Repositories.openOrCreate(scratch)) {
      new GitTransport(repository).checkPush(trunk.remote());
      return trunk.remote() + " takes pushes";
    }
  }

  private static String treeDir(Path path) throws IOException {
    TreeDir.requireOurs(path);
    return writable(path);
  }

  private static String writable(Path directory) throws IOException {
    new StateDir(directory).close();
    Files.delete(Files.createTempFile(directory, "check", null));
    return directory + " can be written";
  }

  private static String broker(Config config) throws Exception {
    Listen listen = config.get(Keys.BROKER_LISTEN);
    if (config.find(Keys.BROKER_URL).isEmpty() && EmbeddedBroker.isFree(listen)) {
      return "not running; " + listen + " is free for it";
    }
    try (BrokerConnection link = BrokerConnection.to(config);
        var connection = link.connect()) {
      DivertCheck.require(connection);
      return link
          + " takes the login, and has "
          + Formats.count(new DeadLetterQueue(connection).count(), "dead letter");
    }
  }

  private boolean check(String what, Callable<String> attempt) {
    try {
      say("ok", what, attempt.call());
      return true;
    } catch (Exception e) {
      fail(what, ErrorMessages.describe(e));
      return false;
    }
  }

  private void fail(String what, String why) {
    problems++;
    say("FAIL", what, why);
  }

  private void say(String verdict, String what, String text) {
    System.out.println(
        "%-4s %s: %s".formatted(verdict, what, TerminalText.hanging(tarmac.config().scrub(text))));
  }
}
