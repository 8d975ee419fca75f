package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.planner.Backlog;
import io.tarmac4j.router.planner.Planner;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Decides which builds run: one at a time if the settings or a fault require it, else by the
 * planner.
 */
record BuildSelector(QueueTransaction queue, QueueOrder order) {
  /** The planner considers at most this many entries. */
  private static final int HORIZON = 400;

  /** A suspect that this many pushes have overtaken is built alone. */
  static final int OVERDUE = 12;

  /** With builds shorter than this, a restart saves less time than anyone would notice. */
  private static final Duration LONG_BUILD = Duration.ofMinutes(1);

  /**
   * How many builds may run at once. At least 1, so that a job is waiting when a merger connects.
   * One that waits for an outside CI holds no slot.
   */
  int slots() {
    long tries = queue.jobs.stream().filter(job -> job.is(ActiveJob.Kind.TRY)).count();
    long free =
        queue.context.slots() - tries + queue.jobs.stream().filter(ActiveJob::awaitsCi).count();
    return queue.policy.stop().afterOneLanding()
        ? 1
        : (int) Math.max(1, Math.min(queue.policy.parallelBuilds(), free));
  }

  int batchSize() {
    return queue.policy.stop().afterOneLanding() ? 1 : queue.policy.batchSize();
  }

  void plan() {
    if (running() < slots()) {
      new TrunkHealth(queue).startBuildIfDue(order);
    }
    var landing = queue.landing();
    var waiting = order.ready().stream().filter(it -> !landing.contains(it.ticket()));
    var next = new AloneRules(queue).underWay().or(waiting::findFirst).orElse(null);
    if (next == null) {
      return;
    }
    if (new OutageRules(queue).isNarrowing()) {
      var reachable = order.ready().stream().filter(it -> !it.has(Mark.UNREACHABLE));
      isolate(reachable.filter(it -> order.prerequisite(it) == null).findFirst().orElse(next));
    } else if (next.has(Mark.ISOLATED)
        || next.has(Mark.UNREACHABLE)
        || queue.policy.stop().afterOneLanding()) {
      isolate(next);
    } else if (new Lanes(queue).areSeparate()) {
      planLanes(next);
    } else if (next.has(Mark.ALONE) && !landing.isEmpty()) {
      // Wait for the push to end. If it were stacked on each push, it might never be built alone.
      askPlanner(0);
    } else if (batchSize() == 1 && slots() == 1) {
      oneByOne(next);
    } else {
      askPlanner(slots() - (queue.job(ActiveJob.Kind.TRUNK).isPresent() ? 1 : 0));
    }
  }

  private void planLanes(QueueEntry next) {
    if (queue.landing().isEmpty() || batchSize() > 1 || queue.policy.parallelBuilds() > 1) {
      laneScheduler().plan();
    }
    if (running() == 0 && queue.landing().isEmpty()) {
      new LandingRules(queue).pushNext(order);
      // Building the first entry alone always gives a verdict.
      laneScheduler().isolate(next);
    }
  }

  private LaneScheduler laneScheduler() {
    return new LaneScheduler(queue, order, slots(), batchSize());
  }

  private void isolate(QueueEntry entry) {
    if (new Lanes(queue).areSeparate()) {
      laneScheduler().isolate(entry);
    } else if (queue.jobs.stream().allMatch(job -> job.is(ActiveJob.Kind.TRY))) {
      queue.addJob(ActiveJob.Kind.BUILD, List.of(entry.ticket()), null);
    }
  }

  private void oneByOne(QueueEntry next) {
    if (queue.policy.batchSize() == 1
        && queue.policy.parallelBuilds() == 1
        && !queue.landing().isEmpty()) {
      // With the defaults, commands see one proposal on trunk's tip, as they did under Tarmac.
      return;
    }
    var tickets = Stacks.stack(queue.landing(), List.of(next.ticket()));
    boolean awaitsVerdict =
        queue.failures.stream().anyMatch(it -> it.current() && it.tickets().equals(tickets));
    if (running() == 0 && queue.job(ActiveJob.Kind.PASSED).isEmpty() && !awaitsVerdict) {
      queue.addJob(ActiveJob.Kind.BUILD, tickets, null);
    }
  }

  private void askPlanner(int slots) {
    if (running() >= slots() && !queue.hasChangedForPlanner()) {
      return;
    }
    var builds = queue.jobs.stream().filter(ActiveJob::isBuild).toList();
    var seen = withinHorizon();
    var places = new HashMap<Integer, Integer>();
    seen.forEach(entry -> places.put(entry.ticket(), places.size()));
    UnaryOperator<List<Integer>> placed =
        tickets ->
            tickets.stream().map(ticket -> Objects.requireNonNull(places.get(ticket))).toList();

    var changes = seen.stream().map(it -> describe(it, places)).toList();
    var underWay =
        builds.stream().map(it -> describe(queue, it, placed.apply(it.tickets()))).toList();
    var failures =
        queue.failures.stream()
            .map(it -> new Backlog.Failure(placed.apply(it.tickets()), it.current()))
            .toList();
    var landing = placed.apply(queue.landing());
    var past = queue.stats.trackRecord();
    boolean restarts = queue.stats.typicalBuild().orElse(Duration.ZERO).compareTo(LONG_BUILD) >= 0;
    var plan =
        Planner.plan(
            new Backlog(
                changes,
                landing,
                underWay,
                failures,
                past,
                queue.stats.rebuilds().clashRate(),
                batchSize(),
                slots,
                restarts,
                queue.seed()));

    queue.cancelJobs(plan.cancel().stream().map(builds::get).toList()::contains);
    for (var build : plan.start()) {
      var tickets = build.stream().map(place -> seen.get(place).ticket()).toList();
      queue.addJob(ActiveJob.Kind.BUILD, tickets, null);
    }
  }

  /** The first {@link #HORIZON} entries, extended to include every entry in a job or a failure. */
  private List<QueueEntry> withinHorizon() {
    var involved = new HashSet<Integer>();
    queue.jobs.forEach(job -> involved.addAll(job.tickets()));
    queue.failures.forEach(failure -> involved.addAll(failure.tickets()));
    var ready = order.ready();
    int end = ready.size();
    while (end > HORIZON && !involved.contains(ready.get(end - 1).ticket())) {
      end--;
    }
    return ready.subList(0, end);
  }

  static Backlog.Build describe(QueueTransaction queue, ActiveJob job, List<Integer> changes) {
    return new Backlog.Build(
        changes, job.current(), job.is(ActiveJob.Kind.PASSED), remaining(queue, job));
  }

  private Backlog.Change describe(QueueEntry entry, Map<Integer, Integer> places) {

    return new Backlog.Change(
        places.getOrDefault(order.prerequisite(entry), Backlog.NONE),
        order.rank(entry),
        entry.has(Mark.CLEARED),
        entry.isSolitary(),
        entry.count(Mark.OVERTAKEN) >= OVERDUE);
  }

  private static double remaining(QueueTransaction queue, ActiveJob build) {
    var startedAt = build.assignment().startedAt();
    long typical = queue.stats.typicalBuild().map(Duration::toMillis).orElse(0L);
    if (startedAt == null || typical == 0) {
      return 1;
    }
    double spent = (double) Duration.between(startedAt, queue.now).toMillis() / typical;
    return Math.max(0.1, Math.min(1, 1 - spent));
  }

  long running() {
    return queue.jobs.stream()
        .filter(it -> it.is(ActiveJob.Kind.BUILD) || it.is(ActiveJob.Kind.TRUNK))
        .count();
  }
}
