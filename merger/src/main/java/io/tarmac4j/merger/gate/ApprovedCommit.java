package io.tarmac4j.merger.gate;

import io.tarmac4j.model.plugin.Decision;
import org.eclipse.jgit.lib.ObjectId;

/** The approval must name a commit by its full id, and the source branch must be at that commit. */
final class ApprovedCommit implements Gate<Gates.Approval> {
  @Override
  public Decision check(Gates.Approval approval) {
    String revision = approval.revision();
    ObjectId tip = approval.tip();
    if (revision == null) {
      return Decision.reject(
          "the approval names no revision",
          "The approval names no revision, so it is not known which commit was reviewed."
              + " Approve the proposal again, naming the commit.");
    } else if (!ObjectId.isId(revision)) {
      // Another commit with the same first digits is cheap to make.
      return Decision.reject(
          "the approval names no full commit id",
          "The approval names '%s', which could stand for more than one commit.".formatted(revision)
              + " Approve the proposal again, with all 40 digits of the commit's id.");
    } else if (tip == null) {
      return Decision.reject(
          "the source branch has been deleted",
          "The source branch %s has been deleted, and the target does not hold its changes."
                  .formatted(approval.source())
              + " Push it and have it approved again.");
    } else if (!tip.name().equals(revision)) {
      return Decision.reject(
          "it has unapproved changes",
          "There are unapproved changes: %s was approved, but %s is now at %s."
                  .formatted(revision, approval.source(), tip.name())
              + " Have the new commits reviewed and the proposal approved again.");
    }
    return Decision.pass();
  }
}
