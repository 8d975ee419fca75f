package io.tarmac4j.router.simulator;

import io.tarmac4j.router.queue.rules.Policies;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.simulator.Scenario.Arrival;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;

/** Proposals that a new target finds approved all at once. */
final class Burst {
  private Burst() {}

  /** The builds that one merger needs, over every placement of two bad proposals. */
  static IntSummaryStatistics buildsWithTwoBad(int proposals) {
    var builds = new IntSummaryStatistics();
    for (int first = 0; first < proposals; first++) {
      for (int second = first + 1; second < proposals; second++) {
        builds.accept(builds(proposals, first, second));
      }
    }
    return builds;
  }

  private static int builds(int proposals, int firstBad, int secondBad) {
    var arrivals =
        IntStream.range(0, proposals)
            .mapToObj(place -> new Arrival(0, place == firstBad || place == secondBad))
            .toList();
    var tally = new Tally();
    var policy = Policies.of(Integer.MAX_VALUE, 1, 0, false, StopCondition.NEVER);
    new PlannerRun(policy, arrivals, 0, 0, tally).run();
    return tally.builds();
  }
}
