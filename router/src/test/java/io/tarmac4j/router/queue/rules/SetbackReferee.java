package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.simulator.Rig;
import java.util.List;
import java.util.Objects;

/** Checks that dropped passes and overtakings are explained, and cost no higher priority. */
final class SetbackReferee {
  private final Rig rig;
  private QueueState previous;

  SetbackReferee(Rig rig) {
    this.rig = rig;
    previous = rig.state;
  }

  void check(Step step) {
    var before = new QueueTransaction(previous, rig.context());
    var after = new QueueTransaction(step.state(), rig.context());
    previous = step.state();
    for (var job : before.jobs) {
      if (job.tree() != null) {
        // An entry that is isolated after a declined or lost push has a note of its own.
        new Lanes(before)
            .members(job).stream()
                .filter(it -> after.entries.containsKey(it) && !hasPass(after, it))
                .filter(it -> job.isBuild() || !after.entry(it).has(Mark.ISOLATED))
                .forEach(it -> isExplained(before.entry(it), after.entry(it), step));
      }
    }
    var push = before.job(ActiveJob.Kind.LAND).orElse(null);
    if (push != null && !after.trunk.green().equals(before.trunk.green()) && isGone(push, after)) {
      before.jobs.remove(push);
      var order = new QueueOrder(before).tickets();
      int last = push.tickets().stream().mapToInt(order::indexOf).max().orElseThrow();
      order.subList(0, Math.max(0, last)).stream()
          .filter(after.entries::containsKey)
          .forEach(it -> isExplained(before.entry(it), after.entry(it), step));
    }
    after
        .job(ActiveJob.Kind.LAND)
        .filter(it -> push == null || isGone(push, after))
        .ifPresent(it -> voidsNothingMoreUrgent(it, after));
  }

  private static boolean isGone(ActiveJob push, QueueTransaction queue) {
    return push.tickets().stream().noneMatch(queue.entries::containsKey);
  }

  private static boolean hasPass(QueueTransaction queue, int ticket) {
    return queue.jobs.stream().anyMatch(it -> it.tree() != null && it.tickets().contains(ticket));
  }

  private static void isExplained(QueueEntry old, QueueEntry entry, Step step) {
    assertThat(entry.setback()).as("the setback of %s", entry.proposal()).isNotNull();
    if (!Objects.equals(old.setback(), entry.setback())) {
      assertThat(step.notes()).contains(entry.proposal() + ": " + entry.setback());
    }
  }

  private static void voidsNothingMoreUrgent(ActiveJob push, QueueTransaction queue) {
    var order = new QueueOrder(queue);
    for (var job : queue.jobs) {
      var own = without(push.tickets(), job.tickets());
      boolean isVoided =
          job.isBuild() && job.current() && !Stacks.startsWith(job.tickets(), push.tickets());
      if (isVoided && !own.isEmpty() && !new Lanes(queue).areSeparate()) {
        assertThat(order.highestRank(without(job.tickets(), push.tickets())))
            .as("the priority of %s, which %s voids", job, push)
            .isLessThanOrEqualTo(order.highestRank(own));
      }
    }
  }

  private static List<Integer> without(List<Integer> tickets, List<Integer> others) {
    return tickets.stream().filter(it -> !others.contains(it)).toList();
  }
}
