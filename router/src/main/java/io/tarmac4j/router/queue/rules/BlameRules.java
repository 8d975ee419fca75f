package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.Collections;
import java.util.Comparator;

/**
 * Turns failures into verdicts. An entry is rejected only when it is first in line and has failed
 * on top of landed changes alone. So batching rejects nothing that building one by one would
 * accept.
 */
record BlameRules(QueueTransaction queue) {
  /** Forgetting a failure only costs a build. */
  private static final int MAX_FAILURES = 64;

  void record(BuildFailure failure) {
    if (failure.check() != null && hasPassed(failure)) {
      return;
    }
    if (queue.failures.stream().noneMatch(known -> known.implies(failure))) {
      queue.failures.removeIf(failure::implies);
      queue.failures.add(failure);
    }
    if (queue.failures.size() > MAX_FAILURES) {
      queue.failures.remove(
          Collections.max(queue.failures, Comparator.comparingInt(it -> it.tickets().size())));
    }
  }

  /** Gives every verdict that is due, and returns the order of the remaining entries. */
  QueueOrder settle() {
    var order = new QueueOrder(queue);
    while (rejectBroken(order) || judgeOne(order)) {
      order = new QueueOrder(queue);
    }
    return order;
  }

  private boolean rejectBroken(QueueOrder order) {
    var verdicts = new VerdictRules(queue);
    order.broken().forEach((ticket, why) -> verdicts.reject(queue.entry(ticket), why, null));
    return !order.broken().isEmpty();
  }

  private boolean judgeOne(QueueOrder order) {
    for (var failure : queue.failures) {
      if (failure.current() && failure.tickets().size() == 1) {
        var entry = queue.entry(failure.tickets().get(0));
        boolean first = new Lanes(queue).isFirst(entry.ticket(), failure.check(), order);
        if ((first || failure.skip()) && !hasPassed(failure) && judge(entry, failure)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns false if the verdict must wait. */
  private boolean judge(QueueEntry entry, BuildFailure failure) {
    var trunk = new TrunkHealth(queue);
    int retries = new FlakeRules(queue).reruns();
    if (!failure.onTrunk() && !queue.trunk.green().contains(failure.under())) {
      // Someone pushed by hand, so it was not built on what landed.
      outdate(failure);
    } else if (failure.skip() && entry.has(Mark.CI_TIMED_OUT)) {
      new VerdictRules(queue)
          .skipAndCommentOnce(
              entry.without(Mark.CI_TIMED_OUT), failure.finding(), Mark.TOLD_OF_CI, failure.job());
    } else if (failure.skip()) {
      new VerdictRules(queue)
          .skip(entry, failure.finding().summary())
          .finding(failure.finding())
          .job(failure.job());
    } else if (trunk.isRed(failure.under())) {
      trunk.hold(entry, failure);
    } else if (entry.count(Mark.RERUNS) < retries) {
      outdate(failure);
      var note = "failed; rerun " + (entry.count(Mark.RERUNS) + 1) + " of " + retries;
      queue.put(entry.plus(Mark.RERUNS).plus(Mark.ALONE).waiting(note, null));
    } else if (trunk.needsTrunkBuild(failure)) {
      return false;
    } else {
      queue.stats = queue.stats.failed();
      if (entry.has(Mark.CLEARED)) {
        queue.stats = queue.stats.rebuilt(false);
      }
      new FlakeRules(queue).rejected(entry);
      new VerdictRules(queue).reject(entry, failure.finding(), failure.job());
    }
    return true;
  }

  /** Whether it is in a build that passed. Another change in that build may fix it. */
  private boolean hasPassed(BuildFailure failure) {
    return queue.jobs.stream()
        .anyMatch(
            it ->
                it.tree() != null
                    && (it.check() == null || it.check().equals(failure.check()))
                    && it.tickets().containsAll(failure.tickets()));
  }

  private void outdate(BuildFailure failure) {
    queue.failures.set(queue.failures.indexOf(failure), failure.outdated());
  }
}
