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
  private static final int MOST_LOSSES = 3;

  /** Long enough for a result that is on its way to arrive. */
  private static final Duration LOST_AFTER = Duration.ofSeconds(20);

  private static final Duration UNCLAIMED_AFTER = Duration.ofMinutes(1);
  private static final Duration NO_MERGER_AFTER = Duration.ofMinutes(1);
  private static final Duration OUTAGE_AFTER = Duration.ofMinutes(10);
  private static final Duration NO_PICKUP_AFTER = Duration.ofHours(1);

  void started(String job, String merger) {
    var flight = queue.flight(job).filter(ActiveJob::isOut).orElse(null);
    if (flight == null || flight.pickup().mergers().contains(merger)) {
      return;
    }
    if (queue.outage == null) {
      queue.shift = queue.shift.warning(false);
    }
    var pickup = flight.pickup().started(merger, queue.now);
    if (flight.pickup().mergers().isEmpty()) {
      queue.replace(flight, flight.with(pickup));
    } else if (losses(flight) + 1 < MOST_LOSSES) {
      // The broker has handed it on, so its first merger has died.
      queue.update(added(flight), entry -> entry.plus(Mark.LOSSES));
      queue.replace(flight, flight.with(pickup.lost()));
    } else {
      lose(flight);
    }
  }

  void lookAtJobs() {
    var mergers = LiveMergers.of(queue.situation);
    for (var job : queue.flights.stream().map(ActiveJob::job).toList()) {
      queue.flight(job).filter(ActiveJob::isOut).ifPresent(flight -> lookAt(flight, mergers));
    }
  }

  /** Says once that the queue is stuck. */
  void warn() {
    if (!queue.shift.warned()) {
      stall()
          .ifPresent(
              why -> {
                queue.announce(Event.Type.STALLED).summary(why);
                queue.shift = queue.shift.warning(true);
              });
    }
  }

  Optional<String> stall() {
    var outage = queue.outage;
    if (outage != null && lasted(outage.since(), OUTAGE_AFTER)) {
      return Optional.of(
          "nothing can land: " + (outage.isPrivate() ? QueueOutage.UNTOLD : outage.reason()));
    }
    if (LiveMergers.of(queue.situation).slots() == 0 && unclaimedFor(NO_MERGER_AFTER)) {
      return Optional.of("no merger is connected");
    }
    return unclaimedFor(NO_PICKUP_AFTER)
        ? Optional.of("no merger has been free for an hour")
        : Optional.empty();
  }

  private void lookAt(ActiveJob flight, LiveMergers mergers) {
    var pickup = flight.pickup();
    var startedAt = pickup.startedAt();
    var merger = mergers.running(flight.job());
    boolean someoneCouldTakeIt =
        flight.is(ActiveJob.Kind.LAND) ? mergers.slots() > 0 : mergers.anyIdle();
    var missingSince = pickup.missingSince();
    if (startedAt == null && merger.isPresent()) {
      started(flight.job(), merger.get());
    } else if (startedAt != null && lasted(startedAt, deadline(flight))) {
      lose(flight);
    } else if (merger.isPresent() || (startedAt == null && !someoneCouldTakeIt)) {
      queue.replace(flight, flight.with(pickup.missing(null)));
    } else if (missingSince == null) {
      queue.replace(flight, flight.with(pickup.missing(queue.now)));
    } else if (startedAt != null && lasted(missingSince, LOST_AFTER)) {
      lose(flight);
    } else if (startedAt == null && lasted(missingSince, UNCLAIMED_AFTER)) {
      sendAgain(flight);
    }
  }

  /** Trunk's own tarmac.conf may allow more than the operator's, so experience counts too. */
  private Duration deadline(ActiveJob flight) {
    var usual = queue.history.typicalBuild().orElse(Duration.ZERO).multipliedBy(3);
    return Collections.max(List.of(queue.policy.deadline(), usual))
        .multipliedBy(1L + losses(flight));
  }

  private void lose(ActiveJob flight) {
    boolean last = losses(flight) + 1 >= MOST_LOSSES;
    var added = added(flight);
    queue.update(added, entry -> entry.plus(Mark.LOSSES));
    if (!last && !flight.is(ActiveJob.Kind.BUILD)) {
      var lost = flight.with(flight.pickup().lost());
      queue.replace(flight, lost);
      sendAgain(lost);
      return;
    }
    queue.ground(flight::equals);
    if (!last) {
      return;
    }
    var why = "its job was lost " + MOST_LOSSES + " times";
    if (flight.is(ActiveJob.Kind.TRY)) {
      new TryBuilds(queue).giveUp(flight, why);
    } else if (flight.is(ActiveJob.Kind.TRUNK)) {
      new OutageRules(queue).met(flight, "the build of trunk was lost " + MOST_LOSSES + " times");
    } else if (flight.tickets().size() == 1 && added.size() == 1) {
      var comment =
          "Skipped for now, since "
              + why
              + ": each merger that took it died, froze or overran its deadline. It stays approved, and will be tried again.";
      var entry = queue.entry(added.get(0)).without(Mark.LOSSES).plus(Mark.ISOLATED);
      new VerdictRules(queue)
          .skipAndTellOnce(entry, new Finding(why, comment), Mark.TOLD_OF_LOSSES, flight.job());
    } else {
      added.forEach(queue::pullOut);
      queue.update(
          added,
          entry -> entry.plus(Mark.ISOLATED).waiting("was in a job that kept being lost", null));
    }
  }

  private void sendAgain(ActiveJob flight) {
    queue.recall(flight);
    queue.replace(flight, flight.again(queue.nextId()));
  }

  private int losses(ActiveJob flight) {
    return added(flight).stream()
        .mapToInt(t -> queue.entry(t).count(Mark.LOSSES))
        .max()
        .orElse(flight.pickup().losses());
  }

  private List<Integer> added(ActiveJob flight) {
    var landing = flight.is(ActiveJob.Kind.LAND) ? List.<Integer>of() : queue.landing();
    return flight.tickets().stream().filter(ticket -> !landing.contains(ticket)).toList();
  }

  private boolean unclaimedFor(Duration time) {
    return queue.flights.stream()
        .filter(ActiveJob::isOut)
        .map(ActiveJob::pickup)
        .anyMatch(it -> it.startedAt() == null && it.sentAt() != null && lasted(it.sentAt(), time));
  }

  /** Time in which the router could not hear the mergers does not count. */
  private boolean lasted(Instant since, Duration time) {
    var from = Collections.max(List.of(since, queue.situation.listeningSince()));
    return !queue.now.isBefore(from.plus(time));
  }
}
