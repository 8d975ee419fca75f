package io.tarmac4j.router.queue.state;

import io.tarmac4j.model.Finding;
import io.tarmac4j.router.planner.Stacks;
import java.util.List;

/**
 * A build that failed, for which nobody has been blamed yet.
 *
 * @param tickets the entries in it that have not landed
 * @param current whether it still shows how its last entry fares on what lands ahead of it
 * @param under the tree that its last entry was merged into
 * @param onTrunk whether that tree was trunk's at the time
 * @param skip whether it earns a skip instead of a rejection
 */
public record BuildFailure(
    String job,
    List<Integer> tickets,
    boolean current,
    String under,
    boolean onTrunk,
    boolean skip,
    Finding finding) {

  public BuildFailure holding(List<Integer> left, boolean stillCurrent) {
    // Only a current failure is ever quoted, and its output is the bulk of the state.
    var kept = stillCurrent ? finding : Finding.of(finding.summary());
    return new BuildFailure(job, left, stillCurrent, under, onTrunk, skip, kept);
  }

  public BuildFailure outdated() {
    return holding(tickets, false);
  }

  /** Whether this one leaves nothing for {@code other} to tell. */
  public boolean explains(BuildFailure other) {
    return other.current
        ? current && Stacks.startsWith(other.tickets, tickets)
        : other.tickets.containsAll(tickets);
  }
}
