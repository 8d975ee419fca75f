package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.assemble.LandedContent.State;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.CommitSummary;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.model.Change;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;

/** Finds where a branch got a proposal. Trailers say where to look, and the content decides. */
public record LandedDetector(JobContext context) {
  /** How far back to look for a trailer when the commit that it would name is gone. */
  private static final int MAX_SEARCH_DEPTH = 10_000;

  /**
   * The landing that answers an approval: the one that used it up, or else one whose content {@code
   * tip} still has.
   */
  public Optional<LandedRange> find(ObjectId tip, Change approval, String revision)
      throws IOException {
    return find(tip, approval, revision, LandedPrerequisites.NONE);
  }

  /** The same, where {@code tip} need not have the prerequisite's content. */
  Optional<LandedRange> find(
      ObjectId tip, Change approval, String revision, LandedPrerequisites prerequisite)
      throws IOException {
    CommitGraph history = context.history();
    var content = new LandedContent(context.mirror());
    ObjectId source = history.find(revision).orElse(null);
    // A commit whose trailer names the revision is newer than it, so its ancestors are skipped.
    List<ObjectId> line =
        source != null ? history.mainline(source, tip) : history.mainline(tip, MAX_SEARCH_DEPTH);
    LandedRange earlier = null;
    for (ObjectId commit : line) {
      Trailers.Mark mark = history.summary(commit).mark();
      if (mark != null
          && mark.proposal().equals(approval.proposal())
          && mark.revision().equals(revision)
          && (source == null ? !isPicked(commit) : brought(commit, source, List.of()))) {
        var landing = new LandedRange(commit, mark.commits(), true);
        if (usedUp(approval, commit)) {
          return Optional.of(landing);
        }
        earlier = earlier == null ? landing : earlier;
      }
    }
    if (earlier != null) {
      boolean present =
          content.state(earlier, tip) == State.PRESENT
              && (source == null
                  || (!content.isUndone(earlier, source, tip)
                      && hasAll(tip, source, prerequisite)));
      return present ? Optional.of(earlier) : Optional.empty();
    } else if (source == null || !history.contains(tip, source)) {
      return Optional.empty();
    }
    var byHand = new LandedRange(bringing(source, line), 1, false);
    return content.state(byHand, tip) == State.REVERTED || !hasAll(tip, source, prerequisite)
        ? Optional.empty()
        : Optional.of(byHand);
  }

  /** Whether a commit whose trailer names {@code source} has its content, as a copy may not. */
  boolean brought(ObjectId commit, ObjectId source, Collection<ObjectId> grafts)
      throws IOException {
    CommitGraph history = context.history();
    if (history.summary(commit).approval() != null || history.contains(commit, source)) {
      return true;
    } else if (history.mergeBases(commit, source).isEmpty()) {
      return false;
    }
    var content = new LandedContent(context.mirror());
    TreeMergeResult merged = content.merge(commit, source, grafts);
    if (content.adds(merged, history.tree(commit))) {
      return false;
    }
    // It conflicts if an earlier part of the branch landed and was edited.
    return merged.clean() || isByBot(commit);
  }

  /** An earlier landing from the same branch may have been reverted, though the last was not. */
  private boolean hasAll(ObjectId tip, ObjectId source, LandedPrerequisites prerequisite)
      throws IOException {
    try {
      return Contribution.of(context, tip, source, prerequisite, null).commits().isEmpty();
    } catch (CannotMerge unclear) {
      return false;
    }
  }

  private boolean isByBot(ObjectId commit) throws IOException {
    PersonIdent committer = context.history().read(commit).getCommitterIdent();
    return committer != null
        && committer.getEmailAddress().equals(Objects.toString(context.committer().email(), ""))
        && !isPicked(commit);
  }

  private boolean isPicked(ObjectId commit) throws IOException {
    String message = context.history().read(commit).getFullMessage();
    return message.lastIndexOf("(cherry picked from ") > message.lastIndexOf("Tarmac-Proposal: ");
  }

  /** A commit of the bot's that names no approval used up those given before it was made. */
  private boolean usedUp(Change approval, ObjectId commit) throws IOException {
    CommitSummary summary = context.history().summary(commit);
    return summary.approval() != null
        ? summary.isUnder(approval)
        : isByBot(commit)
            && approval.approvedAt().getEpochSecond()
                <= context.history().read(commit).getCommitTime();
  }

  /** The oldest commit of the line that contains the source, or the source if it is on the line. */
  ObjectId bringing(ObjectId source, List<ObjectId> line) throws IOException {
    if (line.isEmpty()) {
      return source;
    }
    RevCommit oldest = context.history().read(line.get(line.size() - 1));
    if (oldest.getParentCount() > 0 && oldest.getParent(0).equals(source)) {
      return source;
    }
    int with = 0;
    int without = line.size();
    while (without - with > 1) {
      int middle = (with + without) / 2;
      if (context.history().contains(line.get(middle), source)) {
        with = middle;
      } else {
        without = middle;
      }
    }
    return line.get(with);
  }
}
