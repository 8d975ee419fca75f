package io.tarmac4j.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request to merge a branch into a target, as its forge last showed it.
 *
 * @param id its name within the target: a number, or the branch's name on plain Git
 * @param url its web page, if it has one
 * @param prerequisite a branch that must land first
 * @param proposer the nick of whoever proposed it
 * @param approval its latest approval; in force only while the status is Approved
 * @param isPrivate whether it must be kept from announcements and anonymous readers
 * @param mergedRevision the commit that landed it, once it is Merged
 */
public record Proposal(
    String id,
    @Nullable String url,
    Status status,
    Source source,
    @Nullable Source prerequisite,
    @Nullable String commitMessage,
    @Nullable String description,
    String proposer,
    @Nullable Approval approval,
    @JsonProperty("private") boolean isPrivate,
    @Nullable String mergedRevision) {

  /**
   * A branch of some repository.
   *
   * @param repository the forge's name for the repository; empty on plain Git
   * @param branch the branch, without {@code refs/heads/}
   */
  public record Source(String repository, String branch) {}

  /**
   * One approval of a proposal.
   *
   * @param revision the approved commit; a forge may fail to name one
   * @param reviewer the nick of whoever gave it
   * @param id the forge's id for it, if any, which tells apart approvals with the same time
   */
  public record Approval(
      @Nullable String revision, Instant time, String reviewer, @Nullable String id) {
    public Approval(@Nullable String revision, Instant time, String reviewer) {
      this(revision, time, reviewer, null);
    }
  }

  /** This proposal at its latest approval. Without one it names no revision, so cannot land. */
  public Change change() {
    return approval == null
        ? new Change(id, url, null, Instant.EPOCH)
        : new Change(id, url, approval.revision(), approval.time(), approval.id());
  }

  /** Whether the proposal is still Approved, by the approval that {@code judged} names. */
  public boolean standsAt(Change judged) {
    return status == Status.APPROVED && change().sameApproval(judged);
  }

  /** The message to land with: the commit message, else the description if {@code imply}. */
  public Optional<String> message(boolean imply) {
    return Stream.of(commitMessage, imply ? description : null)
        .filter(text -> text != null && !text.isBlank())
        .findFirst();
  }
}
