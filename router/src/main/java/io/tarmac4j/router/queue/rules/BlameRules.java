package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.Collections;
import java.util.Comparator;

/**
 * Turns failures into verdicts. An entry is rejected only when it is first in line and has failed
 * with nothing beneath it but what has landed, so batching blames nobody whom a queue that builds
 * one by one would have let in.
 */
record BlameRules(QueueTransaction queue) {
  /** Forgetting a failure only costs a build. */
  private static final int MOST_FAILURES = 64;

  void note(BuildFailure failure) {
    if (queue.failures.stream().noneMatch(known -> known.explains(failure))) {
      queue.failures.removeIf(failure::explains);
      queue.failures.add(failure);
    }
    if (queue.failures.size() > MOST_FAILURES) {
      queue.failures.remove(
          Collections.max(queue.failures, Comparator.comparingInt(it -> it.tickets().size())));
    }
  }

  /** Gives every verdict that is due, and returns the line that is left. */
  QueueOrder settle() {
    var line = new QueueOrder(queue);
    while (rejectBroken(line) || judgeOne(line)) {
      line = new QueueOrder(queue);
    }
    return line;
  }

  private boolean rejectBroken(QueueOrder line) {
    line.broken()
        .forEach(
            (ticket, finding) ->
                new VerdictRules(queue).reject(queue.entry(ticket), finding, null));
    return !line.broken().isEmpty();
  }

  private boolean judgeOne(QueueOrder line) {
    for (var failure : queue.failures) {
      if (failure.current() && failure.tickets().size() == 1) {
        var entry = queue.entry(failure.tickets().get(0));
        boolean first = !line.ready().isEmpty() && line.ready().get(0).ticket() == entry.ticket();
        if ((first || failure.skip()) && !hasPassed(entry) && judge(entry, failure)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns false if the verdict must wait. */
  private boolean judge(QueueEntry entry, BuildFailure failure) {
    var trunk = new TrunkHealth(queue);
    int retries = queue.policy.verifyRetries();
    if (!failure.onTrunk() && !queue.trunk.green().contains(failure.under())) {
      // A push by hand came between, so what lay beneath it is not what landed.
      outdate(failure);
    } else if (failure.skip()) {
      new VerdictRules(queue).skip(entry, failure.finding().summary()).job(failure.job());
    } else if (trunk.isRed(failure.under())) {
      trunk.hold(entry, failure);
    } else if (entry.count(Mark.RERUNS) < retries) {
      outdate(failure);
      var note = "failed; rerun " + (entry.count(Mark.RERUNS) + 1) + " of " + retries;
      queue.put(entry.plus(Mark.RERUNS).plus(Mark.ALONE).waiting(note, null));
    } else if (trunk.isInDoubt(failure)) {
      return false;
    } else {
      queue.history = queue.history.failed();
      new VerdictRules(queue).reject(entry, failure.finding(), failure.job());
    }
    return true;
  }

  /** Whether it is in a build that passed, and so may land in company that mends it. */
  private boolean hasPassed(QueueEntry entry) {
    return queue.flights.stream()
        .anyMatch(it -> it.tree() != null && it.tickets().contains(entry.ticket()));
  }

  private void outdate(BuildFailure failure) {
    queue.failures.set(queue.failures.indexOf(failure), failure.outdated());
  }
}
