package io.tarmac4j.router.simulator;

import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.simulator.Scenario.Arrival;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * The policies of other bots, in one model. The queue is cut into batches of a fixed greatest size,
 * and each worker builds one on top of those ahead. A batch that fails is stepped over, then halved
 * when it reaches the head, or rejected if it is a single change.
 */
final class BaselineRun {
  private final List<Arrival> arrivals;
  private final int size;
  private final int workers;
  private final double flaky;
  private final SplittableRandom random;
  private final Tally tally;

  private final Deque<Integer> unbatched = new ArrayDeque<>();
  private final List<List<Integer>> batches = new ArrayList<>();
  private Set<List<Integer>> failed = new HashSet<>();

  /** When each running build ends. */
  private Map<List<Integer>, Double> running = new LinkedHashMap<>();

  private double now;

  private BaselineRun(
      List<Arrival> arrivals, int size, int workers, double flaky, long seed, Tally tally) {
    this.arrivals = arrivals;
    this.size = size;
    this.workers = workers;
    this.flaky = flaky;
    this.tally = tally;
    random = new SplittableRandom(~seed);
  }

  static Tally of(Scenario scenario, int size, int workers, int changes, int seeds) {
    var tally = new Tally();
    for (int seed = 0; seed < seeds; seed++) {
      var arrivals = scenario.arrivals(changes, seed);
      new BaselineRun(arrivals, size, workers, scenario.flaky(), seed, tally).run();
    }
    return tally;
  }

  /** Knows which changes are bad and never builds them, and no build of its own flakes. */
  static Tally oracle(Scenario scenario, int changes, int seeds) {
    var tally = new Tally();
    for (int seed = 0; seed < seeds; seed++) {
      var good = scenario.arrivals(changes, seed).stream().filter(it -> !it.bad()).toList();
      new BaselineRun(good, changes, scenario.workers(), 0, seed, tally).run();
    }
    return tally;
  }

  private void run() {
    int next = 0;
    while (next < arrivals.size() || !running.isEmpty()) {
      var first =
          running.isEmpty()
              ? null
              : Collections.min(running.entrySet(), Map.Entry.comparingByValue());
      if (next < arrivals.size()
          && (first == null || arrivals.get(next).time() < first.getValue())) {
        now = arrivals.get(next).time();
        unbatched.add(next++);
      } else {
        now = first.getValue();
        finish(first.getKey());
      }
      splitFailedHead();
      fillWorkers();
    }
  }

  private void finish(List<Integer> build) {
    running.remove(build);
    if (random.nextDouble() < flaky || build.stream().anyMatch(it -> arrivals.get(it).bad())) {
      failed.add(build);
      return;
    }
    build.forEach(change -> tally.landed(now - arrivals.get(change).time()));
    // Failed batches that it stepped over stay behind, to be built again on the new trunk.
    batches.removeIf(batch -> build.contains(batch.get(0)));
    var stillRunning = new LinkedHashMap<List<Integer>, Double>();
    var stillFailed = new HashSet<List<Integer>>();
    for (var other : running.keySet()) {
      if (Stacks.startsWith(other, build)) {
        stillRunning.put(other.subList(build.size(), other.size()), running.get(other));
      }
    }
    for (var other : failed) {
      if (Stacks.startsWith(other, build)) {
        stillFailed.add(other.subList(build.size(), other.size()));
      }
    }
    running = stillRunning;
    failed = stillFailed;
  }

  private void splitFailedHead() {
    while (!batches.isEmpty() && failed.contains(batches.get(0))) {
      var head = batches.remove(0);
      int half = head.size() / 2;
      if (half == 0) {
        tally.rejected(arrivals.get(head.get(0)).bad());
      } else {
        batches.addAll(0, List.of(head.subList(0, half), head.subList(half, head.size())));
      }
    }
  }

  private void fillWorkers() {
    var wanted = new LinkedHashMap<List<Integer>, Double>();
    List<Integer> ahead = List.of();
    for (int at = 0; wanted.size() < workers && (at < batches.size() || cutBatch()); at++) {
      var build = Stacks.stack(ahead, batches.get(at));
      if (!failed.contains(build)) {
        ahead = build;
        wanted.put(build, running.containsKey(build) ? running.get(build) : start());
      }
    }
    running = wanted;
  }

  private boolean cutBatch() {
    var batch = new ArrayList<Integer>();
    while (batch.size() < size && !unbatched.isEmpty()) {
      batch.add(unbatched.remove());
    }
    return !batch.isEmpty() && batches.add(batch);
  }

  private double start() {
    tally.buildStarted();
    return now + Scenario.buildTime(random);
  }
}
