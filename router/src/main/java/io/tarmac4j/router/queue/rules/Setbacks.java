package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.ActiveJob;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/**
 * Says, in the log and in an entry's status, why it was overtaken or lost a build that had passed.
 * Anyone who may see the entry sees the reason, so it names no other proposal.
 */
record Setbacks(QueueTransaction queue) {
  static final String TRUNK_MOVED = "proposals that it did not include landed first";
  static final String MEMBER_LEFT = "a proposal in it was withdrawn or set aside";

  void cancelJobs(Predicate<ActiveJob> unwanted, String why) {
    var passed = queue.jobs.stream().filter(it -> it.tree() != null).filter(unwanted).toList();
    queue.cancelJobs(unwanted);
    passed.forEach(it -> dropped(it, why));
  }

  void dropped(ActiveJob job, String why) {
    var what = job.check() == null ? "a build of it" : "its check " + job.check();
    for (int ticket : new Lanes(queue).members(job)) {
      if (!queue.landing().contains(ticket)) {
        record(ticket, what + " passed and was dropped, because " + why);
      }
    }
  }

  /** Explains to each entry that these have landed ahead of it. */
  void overtakenBy(List<Integer> landed, List<Integer> order) {
    int last = landed.stream().mapToInt(order::indexOf).max().orElse(0);
    var checks = new Lanes(queue).checksOf(landed);
    for (int ticket : order.subList(0, Math.max(0, last))) {
      var entry = queue.entry(ticket);
      if (landed.contains(ticket)) {
        continue;
      }
      if (entry.checks() != null && Collections.disjoint(entry.checks(), checks)) {
        record(ticket, "overtaken by a proposal that shares no check with it, at no cost to it");
      } else if (queue.failures.stream().anyMatch(it -> it.tickets().contains(ticket))) {
        record(ticket, "overtaken because it was in a build that failed");
      } else if (entry.isSolitary()) {
        record(ticket, "overtaken because it must be built alone");
      } else {
        record(ticket, "overtaken because a build without it passed first");
      }
    }
  }

  private void record(int ticket, String setback) {
    var entry = queue.entry(ticket);
    if (!setback.equals(entry.setback())) {
      queue.put(entry.withSetback(setback));
      queue.notes.add(entry.proposal() + ": " + setback);
    }
  }
}
