package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.merger.mirror.TreeReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.diff.DiffEntry.ChangeType;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.lib.ObjectId;

/** Tells, from trees alone, whether what once landed is still there. */
record LandedContent(Mirror mirror) {
  /** Each later commit that changes a landing's files may cost two runs of git. */
  private static final int MOST_EXAMINED = 50;

  /** In order of how much is gone. */
  enum State {
    /** It is there, or later work has built on it. */
    PRESENT,
    PARTLY_REVERTED,
    REVERTED
  }

  /** What has become of a landing's change at {@code tip}. */
  State state(LandedRange landing, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    Optional<ObjectId> parent = landing.before(history);
    if (parent.isEmpty()) {
      return State.PRESENT;
    }
    ObjectId before = history.tree(parent.get());
    ObjectId after = history.tree(landing.commit());
    ObjectId now = history.tree(tip);
    TreeMergeResult again = mirror.merges().mergeTrees(before, now, after);
    if (!adds(again, now) && (again.clean() || revert(landing, tip).isEmpty())) {
      return State.PRESENT;
    }
    return mirror.merges().mergeTrees(after, now, before).keeps(now)
        ? State.REVERTED
        : State.PARTLY_REVERTED;
  }

  /** The same, where the landing is also taken to vouch for all that its source's history has. */
  State state(LandedRange landing, ObjectId tip, ObjectId source, Collection<ObjectId> grafts)
      throws IOException {
    State state = state(landing, tip);
    return state == State.PRESENT && adds(merge(tip, source, grafts), mirror.history().tree(tip))
        ? State.PARTLY_REVERTED
        : state;
  }

  /** Whether all of a source's change is gone, even what trunk had before the landing. */
  boolean isUndone(LandedRange landing, ObjectId source, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    List<ObjectId> bases = history.mergeBases(landing.before(history).orElse(source), source);
    if (bases.size() != 1 || history.tree(bases.get(0)).equals(history.tree(source))) {
      return false;
    }
    ObjectId now = history.tree(tip);
    return mirror
        .merges()
        .mergeTrees(history.tree(source), now, history.tree(bases.get(0)))
        .keeps(now);
  }

  /** Whether all that seems gone of a landing is in files that {@code tip} has renamed. */
  boolean isMoved(LandedRange landing, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    ObjectId before = history.tree(landing.before(history).orElse(landing.commit()));
    ObjectId after = history.tree(landing.commit());
    ObjectId now = history.tree(tip);
    TreeMergeResult again = mirror.merges().mergeTrees(before, now, after);
    var gone = new HashSet<>(paths(now, again.tree()));
    again.conflicts().forEach(gone::remove);
    if (gone.isEmpty()) {
      return false;
    }
    try (var diff = new DiffFormatter(OutputStream.nullOutputStream())) {
      diff.setRepository(mirror.repository());
      diff.setDetectRenames(true);
      Set<String> old = paths(before, now);
      for (DiffEntry entry : diff.scan(after, now)) {
        // Back under its old name and as it was, the file has been reverted.
        if (entry.getChangeType() == ChangeType.RENAME && old.contains(entry.getNewPath())) {
          gone.remove(entry.getOldPath());
        }
      }
    }
    return gone.isEmpty();
  }

  TreeMergeResult merge(ObjectId tip, ObjectId source, Collection<ObjectId> grafts)
      throws IOException {
    return mirror.merges().merge(mirror.merges().graft(tip, grafts), source);
  }

  /** Whether a merge into {@code ours} changes a file outside its conflicts. */
  boolean adds(TreeMergeResult merged, ObjectId ours) throws IOException {
    return mirror.trees().changed(ours, merged.tree()).stream()
        .map(entry -> entry.path().replaceFirst("~[0-9a-f]{40}(_\\d+)?\\z", ""))
        .anyMatch(path -> !merged.conflicts().contains(path));
  }

  /** The commit that undid a landing, or a part of it, unless a later one put it back. */
  Optional<ObjectId> revert(LandedRange landing, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    ObjectId before = history.tree(landing.before(history).orElse(landing.commit()));
    ObjectId after = history.tree(landing.commit());
    Set<String> paths = paths(before, after);
    var later = new ArrayList<>(history.mainline(landing.commit(), tip));
    Collections.reverse(later);
    ObjectId revert = null;
    ObjectId previous = after;
    int examined = 0;
    for (ObjectId commit : later) {
      ObjectId tree = history.tree(commit);
      if (!Collections.disjoint(paths, paths(previous, tree))) {
        boolean merges = examined++ < MOST_EXAMINED;
        if (revert != null) {
          boolean back = merges && mirror.merges().mergeTrees(before, tree, after).keeps(tree);
          revert = back || Collections.disjoint(paths, paths(after, tree)) ? null : revert;
        } else if (!paths(before, tree).containsAll(paths)
            || (merges && mirror.merges().mergeTrees(after, tree, before).keeps(tree))) {
          revert = commit;
        }
      }
      previous = tree;
    }
    return Optional.ofNullable(revert);
  }

  /** Whether two commits differ in any file that the landing changed. */
  boolean touches(LandedRange landing, ObjectId one, ObjectId other) throws IOException {
    CommitGraph history = mirror.history();
    ObjectId before = history.tree(landing.before(history).orElse(landing.commit()));
    return !Collections.disjoint(
        paths(before, history.tree(landing.commit())),
        paths(history.tree(one), history.tree(other)));
  }

  private Set<String> paths(ObjectId one, ObjectId other) throws IOException {
    return mirror.trees().changed(one, other).stream()
        .map(TreeReader.Entry::path)
        .collect(Collectors.toSet());
  }
}
