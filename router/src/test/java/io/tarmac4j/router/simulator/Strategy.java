package io.tarmac4j.router.simulator;

import java.util.Comparator;
import java.util.stream.IntStream;

/** The ways to run a queue that the simulator compares. */
enum Strategy {
  ONE_BY_ONE("one by one"),
  BISECT("batch and bisect"),
  SPECULATE("speculate"),
  BOTH("both, best size"),
  PLANNER("Tarmac4J"),
  ORACLE("oracle");

  final String label;

  Strategy(String label) {
    this.label = label;
  }

  Tally run(Scenario scenario, int changes, int seeds) {
    int workers = scenario.workers();
    return switch (this) {
      case ONE_BY_ONE -> BaselineRun.of(scenario, 1, 1, changes, seeds);
      case BISECT -> BaselineRun.of(scenario, changes, 1, changes, seeds);
      case SPECULATE -> BaselineRun.of(scenario, 1, workers, changes, seeds);
      case BOTH ->
          IntStream.of(1, 2, 3, 4, 6, 8, 16, 32)
              .mapToObj(size -> BaselineRun.of(scenario, size, workers, changes, seeds))
              .min(Comparator.comparingDouble(Tally::meanWait))
              .orElseThrow();
      case PLANNER -> PlannerRun.of(scenario, changes, seeds);
      case ORACLE -> BaselineRun.oracle(scenario, changes, seeds);
    };
  }
}
