package io.tarmac4j.router.simulator;

import io.tarmac4j.model.messages.Json;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policies;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** What the queue function costs while a queue is kept at a length, with 5% of it bad. */
final class LongQueue {
  private static final int SLOTS = 8;
  private static final int RESULTS = 400;

  final List<Double> resultMillis = new ArrayList<>();
  final List<Double> tickMillis = new ArrayList<>();
  final List<Double> viewMillis = new ArrayList<>();
  int mostBytes;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Rig rig =
      new Rig(
          Policies.of(Integer.MAX_VALUE, SLOTS, 0, false, StopCondition.NEVER),
          SLOTS,
          step -> step.events().forEach(this.rig::react));
  private int proposed;

  LongQueue(int length) {
    for (int result = 0; result < RESULTS; result++) {
      rig.now = rig.now.plusSeconds(60);
      refill(length);
      List.copyOf(rig.jobs).stream()
          .filter(work -> !work.hasBegun())
          .forEach(work -> rig.begin(work, false));
      var work = rig.jobs.stream().filter(Work::isLanding).findAny().orElse(rig.jobs.get(0));
      var outcome = work.end();
      resultMillis.add(millis(() -> rig.end(work, outcome, Duration.ofMinutes(SLOTS))));
      tickMillis.add(millis(() -> rig.tell(new Input.Tick())));
      viewMillis.add(millis(rig::view));
      mostBytes = Math.max(mostBytes, Json.write(rig.state).length());
    }
  }

  private void refill(int length) {
    for (int queued = rig.state.entries().size(); queued < length; queued++) {
      var branch = rig.project.propose("proposal-" + proposed++).approve(rig.now);
      if (random.nextDouble() < 0.05) {
        branch.that(Trait.FAILS);
      }
    }
    rig.poll();
  }

  /** In this thread's CPU time, which other work on the machine disturbs least. */
  private static double millis(Runnable work) {
    var threads = ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadCpuTime();
    work.run();
    return (threads.getCurrentThreadCpuTime() - before) / 1e6;
  }
}
