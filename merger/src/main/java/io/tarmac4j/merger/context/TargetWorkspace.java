package io.tarmac4j.merger.context;

import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.merger.worktree.TreeDir;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.plugin.host.Plugins;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a merger keeps for one target from job to job. */
public final class TargetWorkspace {
  private static final Logger LOG = LoggerFactory.getLogger(TargetWorkspace.class);

  private record Rules(TreeReader.Entry file, Target target) {}

  private final Target target;
  private final Plugins plugins;
  private final RulesDigest atStart;
  private final TreeDir treeDir;

  private final AtomicReference<@Nullable ObjectId> pretendTip = new AtomicReference<>();
  private volatile @Nullable Rules rules;

  public TargetWorkspace(Config config, Target target, Plugins plugins, RulesDigest atStart)
      throws IOException {
    this.target = target;
    this.plugins = plugins;
    this.atStart = atStart;
    this.treeDir = TreeDir.claim(config, target);
  }

  public TreeDir treeDir() {
    return treeDir;
  }

  /** Where a dry run would have pushed trunk to. */
  public AtomicReference<@Nullable ObjectId> pretendTip() {
    return pretendTip;
  }

  /**
   * Identifies the rules that a build runs under. Jar plugins run as they were at the start, and
   * executable ones as they are now, so it covers both.
   */
  public String digest(Target rules) {
    RulesDigest now = RulesDigest.of(rules, plugins);
    return Sha256.of(
        Arrays.asList(now.settings(), now.plugins(), atStart.settings(), atStart.plugins()));
  }

  /** The target's settings when trunk has this tree. Each version of the file is read once. */
  public Target rules(TreeReader trees, ObjectId tree) throws IOException {
    Optional<TreeReader.Entry> file = InTreeSettings.find(trees, tree);
    if (file.isEmpty()) {
      return target;
    }
    Rules known = rules;
    if (known == null || !known.file().equals(file.get())) {
      known = new Rules(file.get(), InTreeSettings.apply(target, trees, file.get(), LOG::warn));
      rules = known;
    }
    return known.target();
  }
}
