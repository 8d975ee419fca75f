package io.tarmac4j.merger.worktree;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.merger.sandbox.Sandbox;
import io.tarmac4j.merger.verify.BuildCommands;
import io.tarmac4j.merger.verify.VerifyResult;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;

/** One target's builds under a directory. Tests commit straight to its mirror. */
public final class WorkTreeFixture implements AutoCloseable {
  public final Config config;
  public final Target target;
  public final TreeDir treeDir;
  public final TestRemote mirror;
  public final BuildCommands commands;
  public Remote origin;

  /** If set, the commits above this one are a proposal. */
  public String trunk;

  /** With these lines in the target's section, which may go on to other sections. */
  public WorkTreeFixture(Path root, String settings) throws IOException {
    config = config(root, settings);
    target = config.target("git:gadget");
    treeDir = TreeDir.claim(config, target);
    mirror =
        Files.exists(treeDir.mirror())
            ? TestRemote.empty(treeDir.mirror())
            : TestRemote.create(treeDir.mirror());
    commands = new BuildCommands(config, new Sandbox(config));
    origin = Remote.at(target.get(Keys.URL));
  }

  public static Config config(Path root, String settings) {
    return Config.parse(
        "[git:gadget]\nurl = " + root.resolve("gadget.git") + "\n" + settings, Dirs.under(root));
  }

  /** Builds trunk with this verify command. */
  public VerifyResult verify(String script) throws Exception {
    return build(target.with(Keys.VERIFY_COMMAND, script), commands, new Cancellation());
  }

  public VerifyResult build(Target with, BuildCommands by, Cancellation cancellation)
      throws Exception {
    try (WorkTree tree = treeDir.takeWorkTree()) {
      ObjectId base = ObjectId.fromString(trunk == null ? mirror.tip() : trunk);
      tree.checkout(
          mirror.tip(), new Origin(new Branch(origin, "refs/heads/main"), base, Map.of()));
      var subject = new BuildCommands.Subject(List.of("fix-42", "$(false)"), "base", mirror.tip());
      return by.run(with, tree, subject, cancellation);
    }
  }

  /** What a verify command that must pass prints. */
  public String output(String script) throws Exception {
    VerifyResult result = verify(script);
    if (result.kind() != VerifyResult.Kind.PASSED) {
      throw new AssertionError(result);
    }
    return result.log().substring(config.scrub("$ " + script + "\n").length()).strip();
  }

  @Override
  public void close() {
    treeDir.close();
  }
}
