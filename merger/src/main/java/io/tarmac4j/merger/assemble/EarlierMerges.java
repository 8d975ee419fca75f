package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.assemble.LandedContent.State;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.mirror.CommitGraph;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/**
 * Looks after a source's commits that a merge commit has brought into trunk. They are trunk's
 * ancestors, so no merge brings their changes back after a revert.
 */
record EarlierMerges(JobContext context, Contribution source, LandedPrerequisites prerequisite) {
  /** A long-lived branch may have been merged any number of times. */
  private static final int MOST_EXAMINED = 20;

  /**
   * Sends back a source that still has changes which landing it would leave reverted.
   *
   * @param added the source's commits that trunk lacks
   * @param line commits known to be on trunk's first-parent line
   */
  void requireNoneLost(Set<ObjectId> added, List<ObjectId> line) throws IOException, CannotMerge {
    CommitGraph history = context.history();
    var pending = new ArrayDeque<>(added.isEmpty() ? Set.of(source.revision()) : parents(added));
    var seen = new HashSet<>(line);
    int examined = 0;
    while (!pending.isEmpty() && examined < MOST_EXAMINED) {
      ObjectId commit = pending.remove();
      RevCommit merge = seen.add(commit) ? mergeOf(commit).orElse(null) : null;
      if (merge == null || isPrerequisites(commit, merge)) {
        continue;
      }
      examined++;
      List<ObjectId> brought = history.added(merge.getParent(0), commit);
      requireNotLost(merge);
      for (ObjectId copy : copies(brought, merge)) {
        requireNotLost(copy);
      }
      pending.addAll(parents(new LinkedHashSet<>(brought)));
    }
  }

  /** The merge commit that brought a commit into trunk; empty if it was trunk's own. */
  private Optional<RevCommit> mergeOf(ObjectId commit) throws IOException {
    CommitGraph history = context.history();
    // After a `git pull` on trunk, the bot's commits are on the side of a merge.
    if (history.summary(commit).approval() != null) {
      return Optional.empty();
    }
    List<ObjectId> line = history.mainline(commit, source.onto());
    RevCommit merge = history.read(new LandedDetector(context).bringing(commit, line));
    return merge.equals(commit) || merge.getParentCount() < 2
        ? Optional.empty()
        : Optional.of(merge);
  }

  /** A prerequisite that got the commit only by merging trunk does not own it. */
  private boolean isPrerequisites(ObjectId commit, RevCommit merge) throws IOException {
    CommitGraph history = context.history();
    for (LandedPrerequisites.Landed landed : prerequisite.landed()) {
      ObjectId tip = landed.revision();
      if (history.contains(tip, commit)
          && (!history.contains(tip, merge)
              || history.mainline(merge.getParent(0), tip).contains(commit))) {
        return true;
      }
    }
    return false;
  }

  /** What was cherry-picked to trunk beforehand is no part of the merge commit's change. */
  private Collection<ObjectId> copies(List<ObjectId> brought, RevCommit merge) throws IOException {
    CommitGraph history = context.history();
    var own = new ArrayList<RevCommit>();
    for (ObjectId commit : brought) {
      if (!isPrerequisites(commit, merge)) {
        own.add(history.read(commit));
      }
    }
    return own.isEmpty()
        ? List.of()
        : CherryPicks.find(context.mirror(), own, history.mainline(own.get(0), merge.getParent(0)))
            .values();
  }

  private void requireNotLost(ObjectId commit) throws IOException, CannotMerge {
    var content = new LandedContent(context.mirror());
    var landing = new LandedRange(commit, 1, false);
    ObjectId onto = source.onto();
    if (!content.touches(landing, commit, onto)
        || !content.touches(landing, source.revision(), onto)
        || content.state(landing, onto) == State.PRESENT) {
      return;
    }
    ObjectId tree = source.merge(context.mirror()).tree();
    ObjectId merged = context.mirror().merges().join(tree, onto, source.revision());
    State left = content.state(landing, merged);
    // The merge commit may have brought more than the source has, as a dependent's does.
    if (left.compareTo(content.state(landing, source.revision())) > 0
        || (left == State.PARTLY_REVERTED && content.lacks(merged, landing, source.revision()))) {
      String how = left == State.REVERTED ? "reverted" : "partly reverted";
      throw new CannotMerge(
          "it has changes that landed and were " + how,
          "The branch has changes that landed as %s and were %s."
                  .formatted(commit.abbreviate(7).name(), how)
              + " The target has their commits, so a merge would not bring them back. Merge the"
              + " target into the branch, revert the revert there if they should land, and have it"
              + " approved again.");
    }
  }

  /** The parents of these commits that are not among them. */
  private Set<ObjectId> parents(Set<ObjectId> commits) throws IOException {
    var parents = new LinkedHashSet<ObjectId>();
    for (ObjectId commit : commits) {
      for (RevCommit parent : context.history().read(commit).getParents()) {
        parents.add(parent.copy());
      }
    }
    parents.removeAll(commits);
    return parents;
  }
}
