package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** Chooses what to do when a build or a landing ends. */
record ResultRules(QueueTransaction queue, ActiveJob job, Duration took)
    implements Outcome.Visitor<Runnable> {
  /** After this many stale results in a row, the queue backs off. */
  private static final int STALE_IN_A_ROW = 10;

  static void apply(QueueTransaction queue, Input.Finished result) {
    // A job that was delivered twice may end again after it has passed or been staged.
    var job =
        queue
            .job(result.job())
            .filter(it -> !it.is(ActiveJob.Kind.PASSED) && !it.awaitsCi())
            .orElse(null);
    if (job != null && !(result.outcome() instanceof Outcome.Staged)) {
      queue.ended.add(result);
      new FlakeRules(queue).observe(job, result.outcome());
    }
    if (job != null && job.is(ActiveJob.Kind.TRY)) {
      new TryBuilds(queue).finished(job, result.outcome());
    } else if (job != null) {
      result.outcome().accept(new ResultRules(queue, job, result.took())).run();
    } else if (result.outcome() instanceof Outcome.Landed landed) {
      // The job was cancelled, but too late.
      new LandingRules(queue).recordLandings(landed.landings(), result.job());
    }
  }

  @Override
  public Runnable passed(Outcome.Passed outcome) {
    // Older builds land first, so a passed one keeps its position.
    int position = queue.jobs.indexOf(job);
    return completed(() -> pass(outcome, position), trunk -> trunk.passed(outcome.stack()));
  }

  @Override
  public Runnable staged(Outcome.Staged outcome) {
    return () -> new CiRules(queue).staged(job, outcome);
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
    return about(outcome.proposal(), it -> new FailureRules(queue).refused(job, it, outcome));
  }

  @Override
  public Runnable withdrawn(Outcome.Withdrawn outcome) {
    return about(outcome.proposal(), it -> new VerdictRules(queue).withdraw(it, outcome.reason()));
  }

  @Override
  public Runnable landed(Outcome.Landed outcome) {
    return completed(() -> new LandingRules(queue).finished(job, outcome.landings()));
  }

  @Override
  public Runnable declined(Outcome.Declined outcome) {
    return completed(() -> new FailureRules(queue).declined(job, outcome.finding()));
  }

  @Override
  public Runnable stale(Outcome.Stale outcome) {
    return wasOvertaken()
        ? () -> new FailureRules(queue).overtaken(job, outcome.failure())
        : () -> rebuild(outcome.reason());
  }

  @Override
  public Runnable outage(Outcome.Outage outcome) {
    return () -> new OutageRules(queue).record(job, outcome.reason());
  }

  @Override
  public Runnable stopped(Outcome.Stopped outcome) {
    return this::requeue;
  }

  @Override
  public Runnable previewed(Outcome.Previewed outcome) {
    return this::requeue;
  }

  private Runnable about(String proposal, Consumer<QueueEntry> action) {
    return completed(
        () -> {
          if (job.is(ActiveJob.Kind.LAND)) {
            new Setbacks(queue).dropped(job, Setbacks.MEMBER_LEFT);
          }
          member(proposal).ifPresent(action);
        });
  }

  private Runnable failure(Stack stack, Finding finding, boolean skip) {
    return completed(
        () -> {
          if (new Lanes(queue).learn(job, stack)) {
            new FailureRules(queue).failed(job, stack, finding, skip);
          }
        },
        trunk -> trunk.failed(stack, finding));
  }

  /** For an outcome that a build of trunk alone should never have. */
  private Runnable completed(Runnable action) {
    return completed(
        action, trunk -> new OutageRules(queue).record(job, "trunk could not be verified"));
  }

  /** The job ran to its end, so any outage is over. */
  private Runnable completed(Runnable action, Consumer<TrunkHealth> ifTrunkBuild) {
    return () -> {
      queue.outage = null;
      queue.cycle = queue.cycle.warning(false);
      queue.update(job.tickets(), entry -> entry.without(Mark.LOSSES, Mark.UNREACHABLE));
      queue.jobs.remove(job);
      if (job.is(ActiveJob.Kind.TRUNK)) {
        ifTrunkBuild.accept(new TrunkHealth(queue));
      } else {
        action.run();
      }
    };
  }

  private void pass(Outcome.Passed passed, int position) {
    new TrunkHealth(queue).buildStartedFrom(passed.stack().trunkTree());
    if (!new Lanes(queue).learn(job, passed.stack())) {
      return;
    }
    queue.stats = queue.stats.took(took);
    countRebuilds();
    // One check of several settles nothing about an entry.
    queue.update(
        job.check() == null ? job.tickets() : List.of(),
        entry ->
            entry
                .plus(Mark.CLEARED)
                .without(Mark.ALONE, Mark.OVERTAKEN, Mark.CI_TIMED_OUT)
                .waiting(null, null));
    queue.failures.removeIf(
        failure ->
            Objects.equals(job.check(), failure.check())
                && job.tickets().containsAll(failure.tickets()));
    if (job.current() && job.is(ActiveJob.Kind.BUILD)) {
      queue.jobs.add(position, job.passedWith(passed.stack().tree(), passed.pass()));
    } else {
      new Setbacks(queue).dropped(job, Setbacks.TRUNK_MOVED);
    }
  }

  /** Counts the entries that have passed again, after an earlier pass was dropped. */
  private void countRebuilds() {
    for (int ticket : job.tickets()) {
      if (queue.entry(ticket).has(Mark.CLEARED)
          && queue.jobs.stream()
              .noneMatch(it -> it.tree() != null && it.tickets().contains(ticket))) {
        queue.stats = queue.stats.rebuilt(true);
      }
    }
  }

  /** A build is simply planned again; a landing keeps what passed. */
  private void requeue() {
    queue.jobs.remove(job);
    if (job.is(ActiveJob.Kind.LAND)) {
      queue.jobs.add(job.again(queue.nextId()));
    }
  }

  /** Whether it was the bot's own push that made the build stale. */
  private boolean wasOvertaken() {
    return job.is(ActiveJob.Kind.BUILD)
        && !(job.current()
            && new Lanes(queue).includes(job.tickets(), queue.landing(), job.check()));
  }

  private void rebuild(String reason) {
    queue.jobs.remove(job);
    queue.failures.replaceAll(
        it -> job.check() == null || job.check().equals(it.check()) ? it.outdated() : it);
    if (job.is(ActiveJob.Kind.LAND)) {
      var setbacks = new Setbacks(queue);
      setbacks.dropped(job, reason);
      setbacks.cancelJobs(
          it ->
              it.isBuild()
                  && (it.check() == null || !Collections.disjoint(it.tickets(), job.tickets())),
          "trunk or a proposal changed");
      new Lanes(queue).pushWasStale(job);
    }
    queue.cycle = queue.cycle.withStaleResult();
    if (queue.cycle.stale() >= STALE_IN_A_ROW) {
      int attempts = queue.cycle.stale() - STALE_IN_A_ROW + 1;
      new OutageRules(queue).backOff("trunk keeps moving: " + reason, false, attempts);
    }
  }

  /** The entry that a result names. One that is being pushed is left to the push's own result. */
  private Optional<QueueEntry> member(String proposal) {
    return queue
        .entry(proposal)
        .filter(entry -> job.tickets().contains(entry.ticket()))
        .filter(entry -> !queue.landing().contains(entry.ticket()));
  }
}
