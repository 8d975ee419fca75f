package io.tarmac4j.merger.worktree;

import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One target's work trees: as many as it has builds at once. Keep one for each {@link TreeDir}. */
public final class WorkTrees {
  private static final Logger LOG = LoggerFactory.getLogger(WorkTrees.class);
  private static final String PREFIX = "work-";
  private static final Duration UNUSED = Duration.ofDays(7);
  private static final Duration BETWEEN_PRUNINGS = Duration.ofHours(6);

  private final TreeDir treeDir;
  private final Map<Path, WorkTree> trees = new HashMap<>();
  private final Set<WorkTree> busy = new HashSet<>();
  private Instant pruned = Instant.EPOCH;

  public WorkTrees(TreeDir treeDir) {
    this.treeDir = treeDir;
  }

  /** A work tree that no other build has. It costs nothing until something is checked out. */
  public synchronized WorkTree take() throws IOException {
    Path slot = treeDir.slot();
    // Always the first that is free, so that the spare ones fall out of use.
    for (int number = 0; ; number++) {
      WorkTree tree =
          trees.computeIfAbsent(
              slot.resolve(PREFIX + number), path -> new WorkTree(slot, path, this::handBack));
      if (busy.add(tree)) {
        pruneNowAndThen(slot);
        return tree;
      }
    }
  }

  private synchronized void handBack(WorkTree tree) {
    busy.remove(tree);
  }

  private void pruneNowAndThen(Path slot) {
    Instant now = Instant.now();
    if (pruned.plus(BETWEEN_PRUNINGS).isAfter(now)) {
      return;
    }
    pruned = now;
    try {
      for (Path path : FileDeleter.list(slot)) {
        if (String.valueOf(path.getFileName()).startsWith(PREFIX)
            && !busy.contains(trees.get(path))
            && Files.getLastModifiedTime(path).toInstant().plus(UNUSED).isBefore(now)) {
          trees.remove(path);
          new WorkTree(slot, path, this::handBack).discard();
        }
      }
      treeDir.prune();
    } catch (IOException e) {
      LOG.warn("Cannot prune unused work trees: {}", ErrorMessages.describe(e));
    }
  }
}
