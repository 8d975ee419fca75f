package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueOutage;
import java.time.Duration;

/** Backs off during an outage, and finds out whether only one proposal's source is down. */
record OutageRules(QueueTransaction queue) {
  /** From this attempt on, entries are built one at a time, each time a different one. */
  private static final int NARROW_AT = 2;

  /** If more entries than this hit the outage, their sources are not the cause. */
  private static final int MAX_UNREACHABLE = 5;

  /** After this many attempts a push is abandoned. New builds can show whose source is down. */
  private static final int ATTEMPTS_TO_PUSH = 6;

  private static final Backoff BACKOFF = new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(2));

  void record(ActiveJob job, String reason) {
    var known = queue.outage;
    queue.jobs.remove(job);
    if (job.is(ActiveJob.Kind.LAND)) {
      if (known == null || known.attempts() < attemptsToPush(job)) {
        // It may have pushed. Repeating the job finds that out without another build.
        queue.jobs.add(job.again(queue.nextId()));
      } else {
        queue.update(job.tickets(), entry -> entry.plus(Mark.UNPUSHED));
        var setbacks = new Setbacks(queue);
        setbacks.dropped(job, "its push kept failing");
        setbacks.cancelJobs(ActiveJob::isBuild, "a push kept failing");
      }
    } else if (job.tickets().size() == 1) {
      var entry = queue.entry(job.tickets().get(0));
      if (known == null && entry.has(Mark.UNREACHABLE)) {
        // Other entries were built since its last outage, so its own source is the cause.
        new VerdictRules(queue).skip(entry, reason).job(job.id());
        return;
      }
      if (isNarrowing() && unreachable() < MAX_UNREACHABLE) {
        queue.put(entry.plus(Mark.UNREACHABLE));
      }
    }
    // Jobs that ran at the same time count as one attempt.
    if (known == null || !queue.now.isBefore(known.until())) {
      boolean isPrivate =
          job.tickets().stream().anyMatch(ticket -> queue.entry(ticket).candidate().isPrivate());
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

  /** Grows with each abandoned push: if builds pass and pushes fail, rebuilding does not help. */
  private int attemptsToPush(ActiveJob push) {
    int givenUp =
        push.tickets().stream().mapToInt(t -> queue.entry(t).count(Mark.UNPUSHED)).min().orElse(0);
    return ATTEMPTS_TO_PUSH << Math.min(2 * givenUp, 10);
  }

  private long unreachable() {
    return queue.entries.values().stream().filter(entry -> entry.has(Mark.UNREACHABLE)).count();
  }
}
