package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.merger.verify.BuildCommands;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.NamedCheck;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.eclipse.jgit.lib.ObjectId;

/**
 * What {@code tarmac check} learns by fetching trunk's newest commit.
 *
 * @param rules the operator's settings together with those of trunk's tarmac.conf
 * @param usesLfs whether a {@code .gitattributes} names Git LFS
 * @param unmatchedPaths each pattern of a check that matches no file, as "KEY: PATTERN"
 */
public record TrunkInspection(
    String tip, Target rules, boolean usesLfs, List<String> unmatchedPaths) {

  /** Fetches into a directory of its own, so that the bot's mirror is left alone. */
  public static TrunkInspection fetch(Target target, Branch trunk, Path scratch)
      throws IOException {
    Mirror mirror = Mirror.open(scratch);
    try {
      mirror.follow(trunk, 1);
      ObjectId tip =
          mirror
              .fetch(trunk)
              .orElseThrow(
                  () -> new IOException(trunk.remote() + " has no branch " + trunk.name()));
      ObjectId tree = mirror.history().tree(tip);
      TreeReader trees = mirror.trees();
      boolean lfs = false;
      var files = trees.changed(null, tree);
      for (TreeReader.Entry entry : files) {
        if (entry.isFile() && ("/" + entry.path()).endsWith("/.gitattributes")) {
          lfs |= new String(trees.head(entry, Config.MAX_BYTES), UTF_8).contains("filter=lfs");
        }
      }
      Target rules = InTreeSettings.of(target, trees, tree);
      return new TrunkInspection(
          tip.abbreviate(7).name(), rules, lfs, unmatchedPaths(rules, files));
    } finally {
      mirror.close();
    }
  }

  private static List<String> unmatchedPaths(Target rules, List<TreeReader.Entry> files) {
    var unmatched = new ArrayList<String>();
    for (NamedCheck check : rules.checks()) {
      for (String pattern : check.paths()) {
        var rule = new FastIgnoreRule(pattern);
        if (files.stream().noneMatch(it -> rule.isMatch(it.path(), false))) {
          unmatched.add("check." + check.name() + ".paths: " + pattern);
        }
      }
    }
    return unmatched;
  }

  /** Every command that a build of trunk runs. */
  public List<String> scripts() {
    return Stream.concat(
            BuildCommands.scripts(rules), rules.checks().stream().map(NamedCheck::command))
        .toList();
  }
}
