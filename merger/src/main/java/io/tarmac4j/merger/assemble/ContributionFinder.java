package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.assemble.LandedContent.State;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitGraph;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;

/** Sorts a source's commits into those that have landed, its prerequisite's, and its own. */
final class ContributionFinder {
  private final JobContext context;
  private final CommitGraph history;
  private final LandedContent content;
  private final ObjectId onto;
  private final ObjectId revision;
  private final ObjectId mergeBase;
  private final Set<ObjectId> added;

  /** Commits that, with their ancestors, are not the source's own. */
  private final Set<ObjectId> excluded = new LinkedHashSet<>();

  /** Those of them that the merge base does not account for already. */
  private final Set<ObjectId> grafts = new LinkedHashSet<>();

  /** Commits that land again, though a later commit of the source has landed and stays. */
  private final Set<ObjectId> again = new HashSet<>();

  private boolean restores;

  ContributionFinder(JobContext context, ObjectId onto, ObjectId revision) throws IOException {
    this.context = context;
    this.history = context.history();
    this.content = new LandedContent(context.mirror());
    this.onto = onto;
    this.revision = revision;
    this.mergeBase = history.mergeBases(onto, revision).get(0);
    this.added = new LinkedHashSet<>(history.added(onto, revision));
  }

  Contribution find(LandedPrerequisites prerequisite, @Nullable Instant approvedAt)
      throws IOException, CannotMerge {
    List<ObjectId> line = sinceFork();
    new PrerequisiteCommits(context, onto, revision, added, line)
        .find(prerequisite)
        .forEach(this::exclude);
    List<RevCommit> candidates = remaining();
    excludeEarlierLandings(candidates, line, approvedAt);
    Set<ObjectId> copied = copied(candidates, line);
    var own = new HashSet<ObjectId>(remaining());
    own.addAll(again);
    List<RevCommit> commits = candidates.stream().filter(own::contains).toList();
    ObjectId base = context.mirror().merges().graft(onto, grafts);
    var source = new Contribution(onto, revision, base, commits, copied, restores);
    new EarlierMerges(context, source, prerequisite).requireNoneLost(added, line);
    return source;
  }

  private List<RevCommit> remaining() throws IOException {
    ObjectId without = context.mirror().merges().graft(onto, excluded);
    var commits = new ArrayList<RevCommit>();
    for (ObjectId commit : excluded.isEmpty() ? added : history.added(without, revision)) {
      commits.add(history.read(commit));
    }
    return commits;
  }

  /** Trunk's first-parent line since the source first left it, which may be before it merged it. */
  private List<ObjectId> sinceFork() throws IOException {
    List<ObjectId> longest = List.of();
    for (ObjectId commit : added) {
      if (Stream.of(history.read(commit).getParents()).noneMatch(added::contains)) {
        List<ObjectId> line = history.mainline(commit, onto);
        longest = line.size() > longest.size() ? line : longest;
      }
    }
    return longest;
  }

  /** Goes through the trailers that name commits of the source, newest first. */
  private void excludeEarlierLandings(
      List<RevCommit> candidates, List<ObjectId> line, @Nullable Instant approvedAt)
      throws IOException, CannotMerge {
    List<ObjectId> prerequisite = List.copyOf(grafts);
    var unseen = new HashSet<ObjectId>(candidates);
    ObjectId newest = null;
    for (ObjectId commit : line) {
      Trailers.Mark mark = history.summary(commit).mark();
      if (mark == null) {
        continue;
      }
      ObjectId source = ObjectId.fromString(mark.revision());
      if (!unseen.contains(source)) {
        continue;
      }
      var landing = new LandedRange(commit, mark.commits(), true);
      if (history.anyContains(excluded, source)) {
        requireNotRevertedSince(newest, landing);
        if (landsAgainBeneath(landing, source)) {
          again.addAll(history.added(onto, source));
        } else if (!again.isEmpty()) {
          history.added(onto, source).forEach(again::remove);
        }
      } else if (new LandedDetector(context).brought(commit, source, prerequisite)) {
        unseen.remove(source);
        newest = newest == null ? commit : newest;
        if (!history.contains(revision, commit)) {
          judge(landing, source, content.state(landing, onto, source, prerequisite), approvedAt);
        } else if (landsAgain(landing)) {
          restores = true;
        } else {
          exclude(source, false);
        }
      }
    }
  }

  private void judge(
      LandedRange landing, ObjectId source, State state, @Nullable Instant approvedAt)
      throws IOException, CannotMerge {
    if (state == State.PRESENT) {
      exclude(source, true);
      return;
    } else if (state == State.PARTLY_REVERTED) {
      throw reverted(landing, "partly reverted");
    }
    restores = true;
    ObjectId revert = content.revert(landing, onto).orElse(landing.commit());
    long time =
        Math.max(
            history.read(revert).getCommitTime(), history.read(landing.commit()).getCommitTime());
    // No approval could be later than a commit that is dated in the future.
    if (approvedAt != null
        && approvedAt.getEpochSecond() < time
        && time <= Instant.now().getEpochSecond()) {
      throw new CannotMerge(
          "it has changes that were reverted after it was approved",
          "The branch has changes that landed as %s and were reverted after this approval."
                  .formatted(landing.commit().abbreviate(7).name())
              + " To land them again, have it approved again.");
    }
  }

  /** For a landing that the source has merged back: whether it kept the change over a revert. */
  private boolean landsAgain(LandedRange landing) throws IOException, CannotMerge {
    requireNotLost(landing);
    return content.state(landing, onto) != State.PRESENT
        && content.state(landing, mergeBase) != State.PRESENT
        && content.state(landing, revision) == State.PRESENT;
  }

  /** The same, for a commit beneath one that has landed. */
  private boolean landsAgainBeneath(LandedRange landing, ObjectId commit)
      throws IOException, CannotMerge {
    requireNotLost(landing);
    boolean lands =
        history.contains(revision, landing.commit())
            && !history.anyContains(grafts, commit)
            && content.touches(landing, mergeBase, revision)
            && landsAgain(landing);
    restores |= lands;
    return lands;
  }

  /** A merge would silently drop a change that the merge base has and trunk has since reverted. */
  private void requireNotLost(LandedRange landing) throws IOException, CannotMerge {
    if (history.contains(revision, landing.commit())
        && content.touches(landing, mergeBase, onto)
        && content.state(landing, onto) != State.PRESENT
        && content.state(landing, mergeBase) == State.PRESENT
        && content.state(landing, revision) == State.PRESENT) {
      boolean whole = content.state(landing, onto) == State.REVERTED;
      throw reverted(landing, whole ? "reverted" : "partly reverted");
    }
  }

  /** Where a later landing changed neighbouring lines, a conflict hides an earlier one's revert. */
  private void requireNotRevertedSince(@Nullable ObjectId newest, LandedRange landing)
      throws IOException, CannotMerge {
    if (newest == null || !content.touches(landing, newest, onto)) {
      return;
    }
    ObjectId revert = content.revert(landing, onto).orElse(newest);
    if (!history.anyContains(List.of(newest, revision), revert)
        && content.state(landing, onto) != State.PRESENT
        && content.state(landing, revision) == State.PRESENT) {
      throw reverted(landing, "partly reverted");
    }
  }

  private static CannotMerge reverted(LandedRange landing, String how) {
    return new CannotMerge(
        "it has changes that landed and were " + how,
        "The branch has changes that landed as %s and were %s, so it is unclear what should land."
                .formatted(landing.commit().abbreviate(7).name(), how)
            + CannotMerge.REBASE);
  }

  /** The commits that were cherry-picked to trunk, and are not to land again. */
  private Set<ObjectId> copied(List<RevCommit> candidates, List<ObjectId> line)
      throws IOException, CannotMerge {
    List<RevCommit> commits = remaining();
    var copied = new HashSet<ObjectId>();
    for (var copy : CherryPicks.find(context.mirror(), candidates, line).entrySet()) {
      var landing = new LandedRange(copy.getValue(), 1, false);
      if (!commits.contains(copy.getKey()) && !again.contains(copy.getKey())) {
        if (landsAgainBeneath(landing, copy.getKey())) {
          again.add(copy.getKey());
        }
        continue;
      }
      boolean landed =
          history.contains(revision, landing.commit())
              ? !landsAgain(landing)
              : content.state(landing, onto) == State.PRESENT;
      restores |= !landed;
      if (landed) {
        copied.add(copy.getKey());
      }
    }
    return copied;
  }

  private void exclude(ObjectId commit, boolean graft) {
    excluded.add(commit);
    if (graft) {
      grafts.add(commit);
    }
  }
}
