package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Chooses what to do when a build or a landing ends. */
record ResultRules(QueueTransaction queue, ActiveJob flight, Duration took)
    implements Outcome.Visitor<Runnable> {
  /** After this many stale results in a row, the queue backs off. */
  private static final int STALE_IN_A_ROW = 10;

  static void apply(QueueTransaction queue, Input.Finished result) {
    var flight =
        queue.flight(result.job()).filter(it -> !it.is(ActiveJob.Kind.PASSED)).orElse(null);
    if (flight != null && flight.is(ActiveJob.Kind.TRY)) {
      new TryBuilds(queue).finished(flight, result.outcome());
    } else if (flight != null) {
      result.outcome().accept(new ResultRules(queue, flight, result.took())).run();
    } else if (result.outcome() instanceof Outcome.Landed landed) {
      // The job was cancelled, but too late.
      new LandingRules(queue).found(landed.landings(), result.job());
    }
  }

  @Override
  public Runnable passed(
      Outcome.Passed outcome) { // Older builds land first, so a passed one keeps its position.
    int position = queue.flights.indexOf(flight);
    return completed(() -> pass(outcome, position), trunk -> trunk.passed(outcome.stack()));
  }

  @Override
  public Runnable failed(Outcome.Failed outcome) {
    return failure(outcome.stack(), outcome.finding(), false);
  }

  @Override
  public Runnable skipped(Outcome.Skipped outcome) {
    return failure(outcome.stack(), outcome.finding(), true);
  }

  @Override
  public Runnable refused(Outcome.Refused outcome) {
    return completed(
        () ->
            member(outcome.proposal())
                .ifPresent(entry -> new FailureRules(queue).refused(flight, entry, outcome)));
  }

  @Override
  public Runnable withdrawn(Outcome.Withdrawn outcome) {
    return completed(
        () ->
            member(outcome.proposal())
                .ifPresent(entry -> new VerdictRules(queue).withdraw(entry, outcome.reason())));
  }

  @Override
  public Runnable landed(Outcome.Landed outcome) {
    return completed(() -> new LandingRules(queue).answered(flight, outcome.landings()));
  }

  @Override
  public Runnable declined(Outcome.Declined outcome) {
    return completed(() -> new FailureRules(queue).declined(flight, outcome.finding()));
  }

  @Override
  public Runnable stale(Outcome.Stale outcome) {
    return wasOvertaken()
        ? () -> new FailureRules(queue).overtaken(flight, outcome.failure())
        : () -> rebuild(outcome.reason());
  }

  @Override
  public Runnable outage(Outcome.Outage outcome) {
    return () -> new OutageRules(queue).met(flight, outcome.reason());
  }

  @Override
  public Runnable stopped(Outcome.Stopped outcome) {
    return this::requeue;
  }

  @Override
  public Runnable previewed(Outcome.Previewed outcome) {
    return this::requeue;
  }

  private Runnable failure(Stack stack, Finding finding, boolean skip) {
    return completed(
        () -> new FailureRules(queue).failed(flight, stack, finding, skip),
        trunk -> trunk.failed(stack, finding));
  }

  /** For an outcome that a build of trunk alone should never have. */
  private Runnable completed(Runnable action) {
    return completed(
        action, trunk -> new OutageRules(queue).met(flight, "trunk could not be verified"));
  }

  /** The job ran to its end, so any outage is over. */
  private Runnable completed(Runnable action, Consumer<TrunkHealth> ifTrunkBuild) {
    return () -> {
      queue.outage = null;
      queue.shift = queue.shift.warning(false);
      queue.update(flight.tickets(), entry -> entry.without(Mark.LOSSES, Mark.UNREACHABLE));
      queue.flights.remove(flight);
      if (flight.is(ActiveJob.Kind.TRUNK)) {
        ifTrunkBuild.accept(new TrunkHealth(queue));
      } else {
        action.run();
      }
    };
  }

  private void pass(Outcome.Passed passed, int position) {
    queue.history = queue.history.took(took);
    new TrunkHealth(queue).saw(passed.stack().trunkTree());
    queue.update(
        flight.tickets(),
        entry -> entry.plus(Mark.CLEARED).without(Mark.ALONE, Mark.OVERTAKEN).waiting(null, null));
    queue.failures.removeIf(failure -> flight.tickets().containsAll(failure.tickets()));
    if (flight.current() && flight.is(ActiveJob.Kind.BUILD)) {
      queue.flights.add(position, flight.passedWith(passed.stack().tree(), passed.pass()));
    }
  }

  /** A build is simply planned again; a landing keeps what passed. */
  private void requeue() {
    queue.flights.remove(flight);
    if (flight.is(ActiveJob.Kind.LAND)) {
      queue.flights.add(flight.again(queue.nextId()));
    }
  }

  /** Whether a push of the queue's own has moved trunk from under a build. */
  private boolean wasOvertaken() {
    return flight.is(ActiveJob.Kind.BUILD)
        && !(flight.current() && Stacks.startsWith(flight.tickets(), queue.landing()));
  }

  private void rebuild(String reason) {
    queue.flights.remove(flight);
    queue.failures.replaceAll(BuildFailure::outdated);
    if (flight.is(ActiveJob.Kind.LAND)) {
      queue.ground(ActiveJob::isBuild);
    }
    queue.shift = queue.shift.staleOnceMore();
    if (queue.shift.stale() >= STALE_IN_A_ROW) {
      new OutageRules(queue)
          .backOff(
              "trunk keeps moving: " + reason, false, queue.shift.stale() - STALE_IN_A_ROW + 1);
    }
  }

  /** The entry that a result names. One that is being pushed is left to the push's own result. */
  private Optional<QueueEntry> member(String proposal) {
    return queue
        .entry(proposal)
        .filter(entry -> flight.tickets().contains(entry.ticket()))
        .filter(entry -> !queue.landing().contains(entry.ticket()));
  }
}
