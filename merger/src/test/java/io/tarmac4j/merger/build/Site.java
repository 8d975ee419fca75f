package io.tarmac4j.merger.build;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** One target's builds under a directory. Tests commit straight to its mirror. */
final class Site implements AutoCloseable {
  final Config config;
  final Target target;
  final TreeDir treeDir;
  final TestRemote mirror;
  final WorkTrees trees;
  final Commands commands;
  Remote origin;

  /** With these lines in the target's section, which may go on to other sections. */
  Site(Path root, String settings) throws IOException {
    config = config(root, settings);
    target = config.target("git:gadget");
    treeDir = TreeDir.claim(config, target);
    mirror =
        Files.exists(treeDir.mirror())
            ? TestRemote.empty(treeDir.mirror())
            : TestRemote.create(treeDir.mirror());
    trees = new WorkTrees(treeDir);
    commands = new Commands(config);
    origin = Remote.at(target.get(Keys.URL));
  }

  static Config config(Path root, String settings) {
    return Config.parse(
        "[git:gadget]\nurl = " + root.resolve("gadget.git") + "\n" + settings, Dirs.under(root));
  }

  /** Builds trunk with this verify command. */
  VerifyResult verify(String script) throws Exception {
    return build(target.with(Keys.VERIFY_COMMAND, script), commands, new Cancellation());
  }

  VerifyResult build(Target with, Commands by, Cancellation cancellation) throws Exception {
    try (WorkTree tree = trees.take()) {
      tree.checkout(mirror.tip(), origin);
      var subject = new Commands.Subject(List.of("fix-42", "$(false)"), "base", mirror.tip());
      return by.run(with, tree, subject, cancellation);
    }
  }

  /** What a verify command that must pass prints. */
  String output(String script) throws Exception {
    VerifyResult result = verify(script);
    if (!(result instanceof VerifyResult.Passed)) {
      throw new AssertionError(result);
    }
    return result.log().substring(config.scrub("$ " + script + "\n").length()).strip();
  }

  @Override
  public void close() {
    treeDir.close();
  }
}
