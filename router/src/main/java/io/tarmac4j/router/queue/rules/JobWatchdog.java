package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueOutage;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Notices jobs that were lost, that overran or that nobody picked up, and a queue that stalls. */
record JobWatchdog(QueueTransaction queue) {
  private static final int MAX_LOSSES = 3;

  /** Long enough for a result that is on its way to arrive. */
  private static final Duration LOST_AFTER = Duration.ofSeconds(20);

  private static final Duration UNCLAIMED_AFTER = Duration.ofMinutes(1);
  private static final Duration NO_MERGER_AFTER = Duration.ofMinutes(1);
  private static final Duration OUTAGE_AFTER = Duration.ofMinutes(10);
  private static final Duration NO_PICKUP_AFTER = Duration.ofHours(1);

  void started(String jobId, String merger) {
    var job = queue.job(jobId).filter(JobWatchdog::needsMerger).orElse(null);
    if (job == null || job.assignment().mergers().contains(merger)) {
      return;
    }
    if (queue.outage == null) {
      queue.cycle = queue.cycle.warning(false);
    }
    var assignment = job.assignment().started(merger, queue.now);
    if (job.assignment().mergers().isEmpty()) {
      queue.replace(job, job.with(assignment));
    } else if (losses(job) + 1 < MAX_LOSSES) {
      // The broker has redelivered it, so its first merger has died.
      queue.update(added(job), entry -> entry.plus(Mark.LOSSES));
      queue.replace(job, job.with(assignment.lost()));
    } else {
      lose(job);
    }
  }

  void checkJobs() {
    for (var jobId : queue.jobs.stream().map(ActiveJob::id).toList()) {
      queue.job(jobId).filter(JobWatchdog::needsMerger).ifPresent(this::check);
    }
  }

  /** Announces a stall, once. */
  void warn() {
    var stall = queue.cycle.warned() ? Optional.<String>empty() : stall();
    if (stall.isPresent()) {
      queue.announce(Event.Type.STALLED).summary(stall.get());
      queue.cycle = queue.cycle.warning(true);
    }
  }

  Optional<String> stall() {
    var outage = queue.outage;
    if (outage != null && lasted(outage.since(), OUTAGE_AFTER)) {
      return Optional.of(
          "nothing can land: "
              + (outage.isPrivate() ? QueueOutage.PUBLIC_REASON : outage.reason()));
    }
    if (queue.context.slots() == 0 && unclaimedFor(NO_MERGER_AFTER)) {
      return Optional.of("no merger is connected");
    }
    return unclaimedFor(NO_PICKUP_AFTER)
        ? Optional.of("no merger has been free for an hour")
        : Optional.empty();
  }

  private static boolean needsMerger(ActiveJob job) {
    return job.isSent() && !job.awaitsCi();
  }

  private void check(ActiveJob job) {
    var assignment = job.assignment();
    var startedAt = assignment.startedAt();
    var merger = queue.context.mergerRunning(job.id());
    boolean someoneCouldTakeIt =
        job.is(ActiveJob.Kind.LAND) ? queue.context.slots() > 0 : queue.context.anyMergerIsIdle();
    var missingSince = assignment.missingSince();
    if (startedAt == null && merger.isPresent()) {
      started(job.id(), merger.get());
    } else if (startedAt != null && lasted(startedAt, deadline(job))) {
      lose(job);
    } else if (merger.isPresent() || (startedAt == null && !someoneCouldTakeIt)) {
      queue.replace(job, job.with(assignment.missing(null)));
    } else if (missingSince == null) {
      queue.replace(job, job.with(assignment.missing(queue.now)));
    } else if (startedAt != null && lasted(missingSince, LOST_AFTER)) {
      lose(job);
    } else if (startedAt == null && lasted(missingSince, UNCLAIMED_AFTER)) {
      sendAgain(job);
    }
  }

  /**
   * Trunk's tarmac.conf may allow longer than the operator's config, so recent build times count
   * too.
   */
  private Duration deadline(ActiveJob job) {
    var usual = queue.stats.typicalBuild().orElse(Duration.ZERO).multipliedBy(3);
    return Collections.max(List.of(queue.policy.deadline(), usual)).multipliedBy(1L + losses(job));
  }

  private void lose(ActiveJob job) {
    boolean last = losses(job) + 1 >= MAX_LOSSES;
    var added = added(job);
    queue.update(added, entry -> entry.plus(Mark.LOSSES));
    if (!last && !job.is(ActiveJob.Kind.BUILD)) {
      var lost = job.with(job.assignment().lost());
      queue.replace(job, lost);
      sendAgain(lost);
      return;
    }
    queue.cancelJobs(job::equals);
    if (!last) {
      return;
    }
    var why = "its job was lost " + MAX_LOSSES + " times";
    if (job.is(ActiveJob.Kind.TRY)) {
      new TryBuilds(queue).giveUp(job, why);
    } else if (job.is(ActiveJob.Kind.TRUNK)) {
      new OutageRules(queue).record(job, "the build of trunk was lost " + MAX_LOSSES + " times");
    } else if (job.tickets().size() == 1 && added.size() == 1) {
      var comment =
          "Skipped for now, since "
              + why
              + ": each merger that took it died, froze or overran its deadline. It stays approved, and will be tried again.";
      var entry = queue.entry(added.get(0)).without(Mark.LOSSES).plus(Mark.ISOLATED);
      new VerdictRules(queue)
          .skipAndCommentOnce(entry, new Finding(why, comment), Mark.TOLD_OF_LOSSES, job.id());
    } else {
      added.forEach(queue::discardBuildsOf);
      queue.update(
          added,
          entry -> entry.plus(Mark.ISOLATED).waiting("was in a job that kept being lost", null));
    }
  }

  private void sendAgain(ActiveJob job) {
    queue.cancel(job);
    queue.replace(job, job.again(queue.nextId()));
  }

  private int losses(ActiveJob job) {
    return added(job).stream()
        .mapToInt(t -> queue.entry(t).count(Mark.LOSSES))
        .max()
        .orElse(job.assignment().losses());
  }

  private List<Integer> added(ActiveJob job) {
    var landing = job.is(ActiveJob.Kind.LAND) ? List.<Integer>of() : queue.landing();
    return job.tickets().stream().filter(ticket -> !landing.contains(ticket)).toList();
  }

  private boolean unclaimedFor(Duration time) {
    return queue.jobs.stream()
        .filter(JobWatchdog::needsMerger)
        .map(ActiveJob::assignment)
        .anyMatch(it -> it.startedAt() == null && it.sentAt() != null && lasted(it.sentAt(), time));
  }

  /** Time in which the router could not hear the mergers does not count. */
  private boolean lasted(Instant since, Duration time) {
    var from = Collections.max(List.of(since, queue.context.listeningSince()));
    return !queue.now.isBefore(from.plus(time));
  }
}
