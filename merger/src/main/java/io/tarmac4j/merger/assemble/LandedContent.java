package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.merger.mirror.TreeReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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
    ObjectId now = new RenamedFiles(mirror, before, after).undoneSince(landing.commit(), tip);
    TreeMergeResult again = mirror.merges().mergeTrees(before, now, after);
    if (!adds(again, now) && (again.clean() || revert(landing, tip).isEmpty())) {
      return State.PRESENT;
    }
    if (mirror.merges().mergeTrees(after, now, before).keeps(now)) {
      return State.REVERTED;
    }
    // Git takes a like file that was added after the revert for the landing's own, renamed.
    ObjectId revert = revert(landing, tip).orElse(tip);
    ObjectId then = history.tree(revert);
    return !revert.equals(tip)
            && Collections.disjoint(paths(before, after), paths(then, now))
            && mirror.merges().mergeTrees(after, then, before).keeps(then)
        ? State.REVERTED
        : State.PARTLY_REVERTED;
  }

  /** The same, where the landing is also taken to vouch for all that its source's history has. */
  State state(LandedRange landing, ObjectId tip, ObjectId source, Collection<ObjectId> grafts)
      throws IOException {
    State state = state(landing, tip);
    List<ObjectId> bases = mirror.history().mergeBases(tip, source);
    if (state != State.PRESENT || bases.isEmpty()) {
      return state;
    }
    ObjectId now = withoutRenames(bases.get(0), source, tip);
    ObjectId ours = mirror.merges().graft(mirror.merges().withTree(tip, now), grafts);
    return adds(mirror.merges().merge(ours, source), now) ? State.PARTLY_REVERTED : state;
  }

  /** Whether all of a source's change is gone, even what trunk had before the landing. */
  boolean isUndone(LandedRange landing, ObjectId source, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    List<ObjectId> bases = history.mergeBases(landing.before(history).orElse(source), source);
    if (bases.size() != 1 || history.tree(bases.get(0)).equals(history.tree(source))) {
      return false;
    }
    ObjectId now = withoutRenames(bases.get(0), source, tip);
    return mirror
        .merges()
        .mergeTrees(history.tree(source), now, history.tree(bases.get(0)))
        .keeps(now);
  }

  /** Whether {@code tip} lacks a part of a landing that {@code source} has. */
  boolean lacks(ObjectId tip, LandedRange landing, ObjectId source) throws IOException {
    CommitGraph history = mirror.history();
    ObjectId before = landing.before(history).orElse(landing.commit());
    List<ObjectId> bases = history.mergeBases(before, source);
    return !bases.isEmpty()
        && !Collections.disjoint(
            missing(before, landing.commit(), tip), missing(bases.get(0), source, tip));
  }

  /** The files in which {@code tip} plainly lacks the change between two commits. */
  private List<String> missing(ObjectId from, ObjectId to, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    ObjectId now = withoutRenames(from, to, tip);
    return added(mirror.merges().mergeTrees(history.tree(from), now, history.tree(to)), now);
  }

  /** The tree of {@code tip}, with the files of a change under the names that it gave them. */
  private ObjectId withoutRenames(ObjectId from, ObjectId to, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    return new RenamedFiles(mirror, history.tree(from), history.tree(to)).undoneSince(from, tip);
  }

  TreeMergeResult merge(ObjectId tip, ObjectId source, Collection<ObjectId> grafts)
      throws IOException {
    return mirror.merges().merge(mirror.merges().graft(tip, grafts), source);
  }

  /** Whether a merge into {@code ours} changes anything outside its conflicts. */
  boolean adds(TreeMergeResult merged, ObjectId ours) throws IOException {
    return !added(merged, ours).isEmpty();
  }

  private List<String> added(TreeMergeResult merged, ObjectId ours) throws IOException {
    var paths = new ArrayList<String>();
    for (TreeReader.Entry entry : mirror.trees().changed(ours, merged.tree())) {
      String path = entry.path().replaceFirst("~[0-9a-f]{40}(_\\d+)?\\z", "");
      if (!merged.conflicts().contains(path)
          || ConflictedFile.changesElsewhere(mirror.trees(), entry, ours)) {
        paths.add(path);
      }
    }
    return paths;
  }

  /** The commit that undid a landing, or a part of it, unless a later one put it back. */
  Optional<ObjectId> revert(LandedRange landing, ObjectId tip) throws IOException {
    CommitGraph history = mirror.history();
    ObjectId before = history.tree(landing.before(history).orElse(landing.commit()));
    ObjectId after = history.tree(landing.commit());
    Set<String> paths = paths(before, after);
    var later = new ArrayList<>(history.mainline(landing.commit(), tip));
    Collections.reverse(later);
    var renamed = new RenamedFiles(mirror, before, after);
    // For each file with a revert in it, the change that would put it right.
    var undone = new HashMap<String, ChangedLines>();
    ObjectId revert = null;
    ObjectId previous = after;
    int examined = 0;
    for (ObjectId commit : later) {
      renamed.follow(commit);
      ObjectId tree = renamed.undone(history.tree(commit));
      var touched = new HashSet<>(paths(previous, tree));
      touched.retainAll(paths);
      if (!touched.isEmpty()) {
        boolean merges = examined++ < MOST_EXAMINED;
        boolean redone = false;
        List<String> lacking =
            merges ? added(mirror.merges().mergeTrees(before, tree, after), tree) : List.of();
        for (String path : touched) {
          var landed = ChangedLines.of(mirror.trees(), before, after, path);
          var changed = ChangedLines.of(mirror.trees(), previous, tree, path);
          if (changed.undoes(landed)) {
            undone.put(path, landed);
          } else if (changed.includes(undone.getOrDefault(path, landed))) {
            redone |= undone.remove(path) != null;
          } else if (lacking.contains(path)) {
            undone.putIfAbsent(path, ChangedLines.of(mirror.trees(), tree, previous, path));
          }
        }
        if (revert == null) {
          boolean gone =
              !undone.isEmpty()
                  || !paths(before, tree).containsAll(paths)
                  || (merges && mirror.merges().mergeTrees(after, tree, before).keeps(tree));
          revert = gone ? commit : null;
        } else if ((redone && undone.isEmpty())
            || Collections.disjoint(paths, paths(after, tree))
            || (merges && mirror.merges().mergeTrees(before, tree, after).keeps(tree))) {
          revert = null;
          undone.clear();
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
