package io.tarmac4j.model;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One approval of one proposal: the unit that is queued, built, and landed or rejected.
 *
 * @param proposal the proposal's id
 * @param url the proposal's web page, by which some forges find it again
 * @param revision the approved commit; null if the approval names none, or for a try of the tip
 * @param approvalId the {@link Proposal.Approval#id} of the approval
 */
public record Change(
    String proposal,
    @Nullable String url,
    @Nullable String revision,
    Instant approvedAt,
    @Nullable String approvalId) {

  public Change(
      String proposal, @Nullable String url, @Nullable String revision, Instant approvedAt) {
    this(proposal, url, revision, approvedAt, null);
  }

  /** Whether both name the same approval of the same commit. Ids count only if both have one. */
  public boolean sameApproval(Change other) {
    return proposal.equals(other.proposal)
        && Objects.equals(revision, other.revision)
        && approvedAt.equals(other.approvedAt)
        && (approvalId == null || other.approvalId == null || approvalId.equals(other.approvalId));
  }
}
