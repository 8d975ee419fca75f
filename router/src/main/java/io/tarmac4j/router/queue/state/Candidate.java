package io.tarmac4j.router.queue.state;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Asker;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the queue needs to know about a proposal.
 *
 * @param change the proposal at its approval
 * @param branch its source branch, by which people may name it
 * @param title the first line of its message, shortened; empty if it has no message, and so waits
 * @param prerequisite what must land first
 * @param askers who asked to land it; null if nobody did
 */
public record Candidate(
    Change change,
    String branch,
    String title,
    String proposer,
    boolean isPrivate,
    @Nullable Prerequisite prerequisite,
    @Nullable List<Asker> askers) {
  private static final int MOST_ASKERS = 5;

  public Candidate(
      Change change,
      String branch,
      String title,
      String proposer,
      boolean isPrivate,
      @Nullable Prerequisite prerequisite) {
    this(change, branch, title, proposer, isPrivate, prerequisite, null);
  }

  /**
   * A prerequisite branch.
   *
   * @param proposals its proposals into the same target, except Superseded ones
   * @param cycle the ids on a chain of prerequisites that leads back here, approved or not; empty
   *     if there is none
   */
  public record Prerequisite(String branch, List<Earlier> proposals, List<String> cycle) {}

  /** One of a prerequisite branch's proposals, with the commit last approved in it. */
  public record Earlier(String proposal, Status status, @Nullable String revision) {}

  public Candidate with(Change other) {
    return new Candidate(other, branch, title, proposer, isPrivate, prerequisite, askers);
  }

  /** With these askers after its own. */
  public Candidate askedBy(@Nullable List<Asker> more) {
    if (more == null) {
      return this;
    }
    var all =
        Stream.concat(Stream.ofNullable(askers).flatMap(List::stream), more.stream())
            .distinct()
            .limit(MOST_ASKERS)
            .toList();
    return new Candidate(change, branch, title, proposer, isPrivate, prerequisite, all);
  }

  /** As the forge will show it once it has heard that {@code landed} is merged. */
  public Candidate withMergedPrerequisite(String landed) {
    if (prerequisite == null) {
      return this;
    }
    var proposals =
        prerequisite.proposals.stream()
            .map(
                it ->
                    it.proposal.equals(landed)
                        ? new Earlier(landed, Status.MERGED, it.revision)
                        : it)
            .toList();
    var merged = new Prerequisite(prerequisite.branch, proposals, prerequisite.cycle);
    return new Candidate(change, branch, title, proposer, isPrivate, merged, askers);
  }
}
