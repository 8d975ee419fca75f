package io.tarmac4j.router.queue.state;

import io.tarmac4j.model.Finding;
import io.tarmac4j.router.planner.Stacks;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A build that failed, for which nobody has been blamed yet.
 *
 * @param tickets the entries in it that have not landed
 * @param current whether it still predicts the result of its last entry on top of what lands first
 * @param under the tree that its last entry was merged into
 * @param onTrunk whether that tree was trunk's at the time
 * @param skip whether it leads to a skip instead of a rejection
 * @param check the named check that failed, if it ran in a job of its own. Then only entries that
 *     touch it are listed, and {@code under} is its input id
 */
public record BuildFailure(
    String job,
    List<Integer> tickets,
    boolean current,
    String under,
    boolean onTrunk,
    boolean skip,
    Finding finding,
    @Nullable String check) {

  public BuildFailure withTickets(List<Integer> left, boolean stillCurrent) {
    // Comments quote only current failures, so drop the large output of the others.
    var kept = stillCurrent ? finding : Finding.of(finding.summary());
    return new BuildFailure(job, left, stillCurrent, under, onTrunk, skip, kept, check);
  }

  public BuildFailure outdated() {
    return withTickets(tickets, false);
  }

  /** Whether this failure implies {@code other}, which can then be dropped. */
  public boolean implies(BuildFailure other) {
    if (!Objects.equals(check, other.check)) {
      return false;
    }
    return other.current
        ? current && Stacks.startsWith(other.tickets, tickets)
        : other.tickets.containsAll(tickets);
  }
}
