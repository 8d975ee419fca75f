package io.tarmac4j.router.simulator;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policies;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.Step;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.simulator.Branch.Trait;
import io.tarmac4j.router.simulator.Scenario.Arrival;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Takes changes through the shipped queue function, which is told nothing about the scenario. */
final class PlannerRun {
  private static final Duration BUILD_TIME = Duration.ofMinutes(10);

  /** A poll brings nothing new here, but lets the queue forget old verdicts. */
  private static final int POLL_EVERY = 50;

  private record Span(double from, double until) {}

  private final Rig rig;
  private final List<Arrival> arrivals;
  private final double flaky;
  private final SplittableRandom random;
  private final Tally tally;
  private final Map<Work, Span> running = new HashMap<>();
  private double now;

  /** How many reruns each proposal has had. */
  final Map<String, Integer> reruns = new HashMap<>();

  private RepositoryShape repository = RepositoryShape.PLAIN;
  private final SplittableRandom shapes;

  PlannerRun(Policy policy, List<Arrival> arrivals, double flaky, long seed, Tally tally) {
    rig = new Rig(policy, policy.parallelBuilds(), this::count);
    random = new SplittableRandom(~seed);
    shapes = new SplittableRandom(seed + 1000);
    this.arrivals = arrivals;
    this.flaky = flaky;
    this.tally = tally;
  }

  /**
   * With {@code batch_size = auto}, a build for each worker, and every other key at its default.
   */
  static Tally of(Scenario scenario, int changes, int seeds) {
    var policy = Policies.of(Integer.MAX_VALUE, scenario.workers(), 0, false, StopCondition.NEVER);
    var tally = new Tally();
    for (int seed = 0; seed < seeds; seed++) {
      new PlannerRun(policy, scenario.arrivals(changes, seed), scenario.flaky(), seed, tally).run();
    }
    return tally;
  }

  PlannerRun in(RepositoryShape shape) {
    repository = shape;
    rig.project.checks.define(shape.checkNames());
    return this;
  }

  /** Returns the time of the last verdict. */
  double run() {
    int next = 0;
    while (next < arrivals.size() || !rig.jobs.isEmpty()) {
      var first = rig.jobs.stream().min(Comparator.comparing(work -> running.get(work).until()));
      double until = first.map(work -> running.get(work).until()).orElse(Double.MAX_VALUE);
      if (next < arrivals.size() && arrivals.get(next).time() < until) {
        next = arrive(next);
      } else {
        var work = first.orElseThrow();
        passTo(until);
        double took = until - running.remove(work).from();
        tally.worked(took);
        rig.end(work, work.end(), duration(took));
      }
      pickUp();
    }
    return now;
  }

  /** Changes that arrive at the same moment come in one poll. */
  private int arrive(int first) {
    passTo(arrivals.get(first).time());
    int next = first;
    for (; next < arrivals.size() && arrivals.get(next).time() <= now; next++) {
      var branch = rig.project.propose(String.valueOf(next)).approve(rig.now);
      repository.shape(branch, next, rig.project, shapes);
      if (arrivals.get(next).bad()) {
        branch.that(Trait.FAILS);
      }
    }
    if (next > first + 1 || first % POLL_EVERY == 0) {
      rig.poll();
    } else {
      var candidate = rig.project.candidate(rig.project.branch(String.valueOf(first)));
      rig.tell(new Input.Approved(candidate, null, "grace"));
    }
    return next;
  }

  /** A push takes no time, as in the baselines. */
  private void pickUp() {
    while (true) {
      var work = rig.jobs.stream().filter(it -> !it.hasBegun()).findFirst().orElse(null);
      if (work == null) {
        return;
      } else if (work.isLanding()) {
        rig.end(work, work.end(), Duration.ZERO);
      } else {
        tally.buildStarted();
        double time = Scenario.buildTime(random);
        rig.begin(work, random.nextDouble() < flaky);
        running.put(work, new Span(now, now + repository.duration(work, time)));
      }
    }
  }

  private void count(Step step) {
    for (var work : rig.jobs) {
      if (step.cancellations().contains(work.job().id()) && running.containsKey(work)) {
        tally.worked(now - running.remove(work).from());
      }
    }
    for (var entry : step.state().entries()) {
      if (entry.has(Mark.RERUNS)) {
        reruns.put(entry.proposal(), entry.count(Mark.RERUNS));
      }
    }
    for (var event : step.events()) {
      rig.react(event);
      if (event.type() == Event.Type.LANDED) {
        tally.landed(now - arrivals.get(Integer.parseInt(event.proposal())).time());
      } else if (event.type() == Event.Type.REJECTED) {
        tally.rejectedAfter(now - arrivals.get(Integer.parseInt(event.proposal())).time());
        tally.rejected(arrivals.get(Integer.parseInt(event.proposal())).bad());
      }
    }
  }

  private void passTo(double time) {
    now = time;
    rig.now = Rig.START.plus(duration(time));
  }

  private static Duration duration(double builds) {
    return Duration.ofNanos((long) (builds * BUILD_TIME.toNanos()));
  }
}
