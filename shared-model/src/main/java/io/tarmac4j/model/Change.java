package io.tarmac4j.model;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One approval of one proposal: what is queued, built and judged.
 *
 * @param proposal the proposal's id
 * @param url the proposal's web page, by which some forges find it again
 * @param revision the approved commit; null if the approval names none, or for a try of the tip
 * @param approvedAt when it was approved
 */
public record Change(
    String proposal, @Nullable String url, @Nullable String revision, Instant approvedAt) {

  /** Whether both name the same approval of the same commit. */
  public boolean sameApproval(Change other) {
    return proposal.equals(other.proposal)
        && Objects.equals(revision, other.revision)
        && approvedAt.equals(other.approvedAt);
  }
}
