package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.message.CommitText;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;

/**
 * What a source adds to a tip. Merging, credits, previews and reports all go by it.
 *
 * @param onto the tip
 * @param revision the source's commit
 * @param base what to merge into: the tip or, if some of the source's commits are not to land
 *     again, a temporary commit with those as ancestors
 * @param commits the source's own commits, oldest first
 * @param copied those of them whose change the tip has from a cherry-pick
 * @param restores whether some of them landed before and were reverted
 */
public record Contribution(
    ObjectId onto,
    ObjectId revision,
    ObjectId base,
    List<RevCommit> commits,
    Set<ObjectId> copied,
    boolean restores) {

  /**
   * Compares a source with a tip.
   *
   * @param approvedAt when it was approved; null if it is not about to land
   * @throws CannotMerge if the histories are unrelated, or it is unclear what is the source's own
   */
  public static Contribution of(
      JobContext context,
      ObjectId onto,
      ObjectId revision,
      LandedPrerequisites prerequisite,
      @Nullable Instant approvedAt)
      throws IOException, CannotMerge {
    if (context.history().mergeBases(onto, revision).isEmpty()) {
      String trunk = context.trunk().name();
      throw new CannotMerge(
          "it has no history in common with " + trunk,
          "The branch and %s have unrelated histories. Start it afresh from %s."
              .formatted(trunk, trunk));
    }
    return new ContributionFinder(context, onto, revision).find(prerequisite, approvedAt);
  }

  /** Merges the source as a whole. */
  public TreeMergeResult merge(Mirror mirror) throws IOException {
    return new SourceMerge(mirror).merge(base, revision);
  }

  /** The commits whose authors and bugs the landing names; all, if each is a copy. */
  public List<RevCommit> credited() {
    List<RevCommit> fresh = commits.stream().filter(c -> !copied.contains(c)).toList();
    return fresh.isEmpty() ? commits : fresh;
  }

  public List<String> messages() {
    return credited().stream().map(CommitText::message).toList();
  }
}
