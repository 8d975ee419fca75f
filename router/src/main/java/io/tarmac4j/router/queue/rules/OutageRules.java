package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueOutage;
import java.time.Duration;

/** Backs off from an outage, and tells one of the whole target from one of a single source. */
record OutageRules(QueueTransaction queue) {
  /** From this attempt on, entries are built singly, and one that meets the outage steps aside. */
  private static final int NARROW_AT = 2;

  /** More entries than this that meet an outage show that the fault is not theirs. */
  private static final int MOST_UNREACHABLE = 5;

  /** After these a push is given up for new builds, which can tell whose source is at fault. */
  private static final int ATTEMPTS_TO_PUSH = 6;

  private static final Backoff BACKOFF = new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(2));

  void met(ActiveJob flight, String reason) {
    var known = queue.outage;
    queue.flights.remove(flight);
    if (flight.is(ActiveJob.Kind.LAND)) {
      if (known == null || known.attempts() < attemptsToPush(flight)) {
        // It may have pushed, and the same job can tell without another build.
        queue.flights.add(flight.again(queue.nextId()));
      } else {
        queue.update(flight.tickets(), entry -> entry.plus(Mark.UNPUSHED));
        queue.ground(ActiveJob::isBuild);
      }
    } else if (flight.tickets().size() == 1) {
      var entry = queue.entry(flight.tickets().get(0));
      if (known == null && entry.has(Mark.UNREACHABLE)) {
        // Others have been built since it last met one.
        new VerdictRules(queue).skip(entry, reason).job(flight.job());
        return;
      }
      if (isNarrowing() && unreachable() < MOST_UNREACHABLE) {
        queue.put(entry.plus(Mark.UNREACHABLE));
      }
    }
    // Jobs that were out together meet an outage together, and count as one attempt.
    if (known == null || !queue.now.isBefore(known.until())) {
      boolean isPrivate =
          flight.tickets().stream().anyMatch(ticket -> queue.entry(ticket).candidate().isPrivate());
      backOff(reason, isPrivate, known == null ? 1 : known.attempts() + 1);
    }
  }

  void backOff(String reason, boolean isPrivate, int attempts) {
    var since = queue.outage == null ? queue.now : queue.outage.since();
    var until = queue.now.plus(BACKOFF.delay(attempts));
    queue.outage = new QueueOutage(reason, isPrivate, attempts, since, until);
  }

  boolean isNarrowing() {
    return queue.outage != null && queue.outage.attempts() >= NARROW_AT;
  }

  boolean holdsJobsBack() {
    return queue.outage != null && (queue.now.isBefore(queue.outage.until()) || endsTheRun());
  }

  boolean endsTheRun() {
    return queue.outage != null && queue.policy.stop().givesUpAfter(queue.outage.attempts());
  }

  /**
   * When builds pass and their pushes fail, the fault is the push's, and more builds tell nothing.
   */
  private int attemptsToPush(ActiveJob push) {
    int givenUp =
        push.tickets().stream().mapToInt(t -> queue.entry(t).count(Mark.UNPUSHED)).min().orElse(0);
    return ATTEMPTS_TO_PUSH << Math.min(2 * givenUp, 10);
  }

  private long unreachable() {
    return queue.entries.values().stream().filter(entry -> entry.has(Mark.UNREACHABLE)).count();
  }
}
