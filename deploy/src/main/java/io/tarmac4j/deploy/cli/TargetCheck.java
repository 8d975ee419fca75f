package io.tarmac4j.deploy.cli;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.LfsStore;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.merger.Merger;
import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.merger.job.TrunkInspection;
import io.tarmac4j.merger.sandbox.HiddenTool;
import io.tarmac4j.merger.sandbox.Sandbox;
import io.tarmac4j.merger.worktree.TreeDir;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.SandboxMode;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of {@code check} that concerns one target. */
record TargetCheck(Config config, Target target, Forges forges, CheckPrinter out) {

  /** With {@code builds}, it also builds trunk there. */
  void run(Path scratch, @Nullable Jobs builds) {
    TrunkInspection trunk = null;
    if (out.attempt(target + " forge", () -> forges.forLanding(target).check())) {
      trunk = checkRemote(forges.of(target), scratch);
    } else {
      out.notTried(target + " remote", "fetching and pushing, since the forge failed");
    }
    target
        .find(Keys.TREE_DIR)
        .ifPresent(path -> out.attempt(target + " tree_dir", () -> treeDir(path)));
    Target rules = trunk == null ? target : trunk.rules();
    boolean sandboxed = checkSandbox(new Sandbox(config), rules);
    if (target.find(Keys.SIGNING_KEY).isPresent()) {
      out.attempt(target + " signing", () -> Merger.checkSigningKey(target).orElseThrow());
    }
    if (rules.checks().isEmpty()
        && rules.find(Keys.VERIFY_COMMAND).isEmpty()
        && target.get(Keys.CI_CHECKS).isEmpty()) {
      out.warn(
          target + " verify",
          trunk == null
              ? "no verify_command here: unless the tree's tarmac.conf has one, proposals land untested"
              : "no verify_command here or in the tree's tarmac.conf: proposals land untested");
    }
    if (trunk != null) {
      trunk
          .unmatchedPaths()
          .forEach(it -> out.warn(target + " checks", it + " matches no file on trunk"));
    }
    if (!target.get(Keys.CI_CHECKS).isEmpty()) {
      if (trunk != null) {
        out.attempt(target + " ci", () -> checkStagingPrefix(scratch));
      }
      out.notTried(target + " ci", "whether the CI builds staging branches and reports ci_checks");
    }
    if (trunk == null) {
      out.notTried(target + " build", "the commands, since trunk was not fetched");
    } else if (builds != null) {
      if (sandboxed) {
        checkTools(trunk);
      }
      build(builds, trunk);
    } else if (!trunk.scripts().isEmpty()) {
      out.notTried(target + " build", "the commands. 'tarmac check --build' runs them on trunk");
    }
  }

  private @Nullable TrunkInspection checkRemote(Forge forge, Path scratch) {
    Branch branch = forge.trunk();
    TrunkInspection trunk = null;
    try {
      trunk = TrunkInspection.fetch(target, branch, scratch);
      out.ok(target + " fetch", "fetched " + branch.name() + " at " + trunk.tip());
    } catch (IOException | RuntimeException e) {
      out.fail(target + " fetch", ErrorMessages.describe(e));
    }
    if (!forge.checksPushAccess()) {
      out.attempt(target + " remote", () -> beginPush(branch, scratch));
    }
    if (isCheckedOut(branch)) {
      out.fail(
          target + " push",
          "%s is checked out in %s, so Git declines a push to it. Use a bare repository"
              .formatted(branch.name(), branch.remote()));
    } else if (!isUnguarded(branch)) {
      out.notTried(
          target + " push",
          "whether branch protection and hooks let the bot move %s. Only a landing shows that"
              .formatted(branch.name()));
    }
    if (trunk != null && trunk.usesLfs()) {
      out.attempt(target + " Git LFS", LfsStore::version);
      out.notTried(target + " Git LFS", "uploading objects, which a fork's proposal needs");
    }
    return trunk;
  }

  /** Git cannot have both a branch {@code a} and a branch {@code a/b}. */
  private String checkStagingPrefix(Path scratch) throws IOException {
    String prefix = target.get(Keys.CI_BRANCH_PREFIX);
    List<String> above =
        IntStream.range(0, prefix.length())
            .filter(at -> prefix.charAt(at) == '/')
            .mapToObj(at -> "refs/heads/" + prefix.substring(0, at))
            .toList();
    try (var repository = Repositories.openOrCreate(scratch)) {
      var taken =
          new GitTransport(repository).list(forges.of(target).trunk().remote(), above).keySet();
      if (!taken.isEmpty()) {
        throw new IOException(
            "%s keeps staging branches from being made under %s. Rename it, or set ci_branch_prefix"
                .formatted(String.join(", ", taken), prefix));
      }
    }
    return "no branch is in the way of those under " + prefix;
  }

  private static String beginPush(Branch trunk, Path scratch) throws IOException {
    try (var repository = Repositories.openOrCreate(scratch)) {
      new GitTransport(repository).checkPush(trunk.remote());
      return trunk.remote() + " accepts the login for pushing";
    }
  }

  private static boolean isCheckedOut(Branch trunk) {
    Path path = Path.of(trunk.remote().url());
    if (!path.isAbsolute() || !Files.isDirectory(path)) {
      return false;
    }
    GitCommand git = GitCommand.in(path).asUser(System.getenv());
    return git.run("rev-parse", "--is-bare-repository").text().equals("false")
        && git.run("symbolic-ref", "HEAD").text().equals(trunk.ref())
        && git.run("config", "receive.denyCurrentBranch").text().matches("|refuse|true");
  }

  /** Only of a bare repository on a path can it be seen that nothing would decline a push. */
  private static boolean isUnguarded(Branch trunk) {
    Path path = Path.of(trunk.remote().url());
    if (!path.isAbsolute()
        || !Stream.of("objects", "refs/heads").allMatch(it -> Files.isWritable(path.resolve(it)))) {
      return false;
    }
    GitCommand git = GitCommand.in(path).asUser(System.getenv());
    return git.run("rev-parse", "--is-bare-repository").text().equals("true")
        && !git.run("config", "--get-regexp", "^(core\\.hookspath|(receive|transfer)\\.hiderefs)$")
            .ok()
        && Stream.of("pre-receive", "update", "proc-receive", "reference-transaction")
            .noneMatch(hook -> Files.exists(path.resolve("hooks").resolve(hook)));
  }

  private static String treeDir(Path path) throws IOException {
    TreeDir.requireOurs(path);
    return CheckCommand.writable(path);
  }

  private void checkTools(TrunkInspection trunk) {
    try {
      for (HiddenTool tool :
          HiddenTool.find(config, trunk.rules(), trunk.scripts(), System.getenv())) {
        if (tool.named() != null) {
          out.fail(target + " sandbox", tool.advice());
        } else if (!trunk.scripts().isEmpty() && !holdsOnlyTarmac(tool.directory())) {
          out.warn(target + " sandbox", tool.advice());
        }
      }
    } catch (IOException e) {
      out.fail(target + " sandbox", ErrorMessages.describe(e));
    }
  }

  private static boolean holdsOnlyTarmac(Path directory) {
    return Stream.ofNullable(directory.toFile().list())
        .flatMap(Stream::of)
        .allMatch("tarmac"::equals);
  }

  private void build(Jobs builds, TrunkInspection trunk) {
    if (trunk.scripts().isEmpty()) {
      return;
    }
    Outcome outcome =
        builds
            .run(new Job.Build("check", target.name(), List.of(), null), new Cancellation())
            .outcome();
    if (outcome instanceof Outcome.Passed) {
      out.ok(target + " build", "the commands pass on trunk");
    } else if (outcome instanceof Outcome.Failed failed) {
      out.fail(target + " build", failed.finding().comment());
    } else if (outcome instanceof Outcome.Skipped skipped) {
      out.fail(target + " build", skipped.finding().comment());
    } else if (outcome instanceof Outcome.Outage outage) {
      out.fail(target + " build", outage.reason());
    } else {
      out.fail(
          target + " build", "it ended with no result, perhaps because trunk moved. Try again");
    }
  }

  /** Tells whether commands run in a sandbox. */
  private boolean checkSandbox(Sandbox sandbox, Target target) {
    SandboxMode mode = target.get(Keys.SANDBOX);
    Optional<String> broken = sandbox.probe(target);
    if (broken.isEmpty()) {
      out.ok(target + " sandbox", mode == SandboxMode.NONE ? "none" : "bubblewrap works");
      return mode != SandboxMode.NONE;
    }
    // Auto skips the sandbox only if bubblewrap itself fails. A wrong key stops every build.
    Optional<String> unusable =
        mode == SandboxMode.AUTO ? sandbox.probe(withDefaultSandbox(target)) : Optional.empty();
    if (unusable.isPresent()) {
      out.warn(target + " sandbox", "commands run without one: " + unusable.get());
    } else {
      out.fail(target + " sandbox", broken.get());
    }
    return false;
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
}
