package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.assemble.LandedContent.State;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.CommitSummary;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/**
 * Merges a source into trunk. A source that merged trunk can have several merge bases: that commit
 * of trunk, and commits of the source that have landed. Git merges those first, and finds a false
 * conflict where trunk had already got a copy of such a commit and edited it.
 */
record SourceMerge(Mirror mirror) {
  /** The first parents of {@code ours} are trunk. */
  TreeMergeResult merge(ObjectId ours, ObjectId source) throws IOException {
    CommitGraph history = mirror.history();
    TreeMergeResult merged = mirror.merges().merge(ours, source);
    Optional<ObjectId> base = merged.clean() ? Optional.empty() : joinedBases(ours, source);
    return base.isEmpty()
        ? merged
        : mirror.merges().mergeTrees(base.get(), history.tree(ours), history.tree(source));
  }

  /** The tree of several merge bases together; empty if git's own stands. */
  private Optional<ObjectId> joinedBases(ObjectId ours, ObjectId source) throws IOException {
    CommitGraph history = mirror.history();
    var others = new ArrayList<>(history.mergeBases(ours, source));
    if (others.size() < 2) {
      return Optional.empty();
    }
    var line = new ArrayList<>(history.mainline(others.get(0), ours));
    line.addAll(history.mainline(others.get(1), ours));
    ObjectId trunk = others.stream().filter(line::contains).findFirst().orElse(null);
    if (trunk == null) {
      return Optional.empty();
    }
    others.remove(trunk);
    ObjectId joined = trunk;
    for (ObjectId other : others) {
      TreeMergeResult merged = merge(mirror.merges().graft(joined, arrived(trunk, other)), other);
      if (!merged.clean()) {
        return Optional.empty();
      }
      joined = mirror.merges().join(merged.tree(), joined, other);
    }
    return Optional.of(history.tree(joined));
  }

  /** The commits of {@code other} whose content, with their ancestors', {@code trunk} has. */
  private List<ObjectId> arrived(ObjectId trunk, ObjectId other) throws IOException {
    CommitGraph history = mirror.history();
    List<ObjectId> commits = history.added(trunk, other);
    var arrived = new ArrayList<ObjectId>();
    if (commits.isEmpty()) {
      return arrived;
    }
    var named = new HashMap<String, ObjectId>();
    for (ObjectId commit : commits) {
      named.put(commit.name(), commit);
      named.put(history.summary(commit).identity(), commit);
    }
    var content = new LandedContent(mirror);
    var line = new ArrayList<>(history.mainline(commits.get(0), trunk));
    Collections.reverse(line);
    for (ObjectId commit : line) {
      CommitSummary summary = history.summary(commit);
      var mark = summary.mark();
      boolean marked = mark != null && named.containsKey(mark.revision());
      ObjectId original = named.get(mark != null && marked ? mark.revision() : summary.identity());
      if (original == null) {
        continue;
      }
      var landing = new LandedRange(commit, mark != null && marked ? mark.commits() : 1, marked);
      boolean brought =
          (marked && summary.approval() != null)
              || content.merge(commit, original, arrived).keeps(history.tree(commit));
      if (brought && content.state(landing, trunk, original, arrived) == State.PRESENT) {
        arrived.add(original);
      }
    }
    return arrived;
  }
}
