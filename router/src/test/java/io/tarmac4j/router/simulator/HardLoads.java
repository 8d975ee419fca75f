package io.tarmac4j.router.simulator;

import io.tarmac4j.router.queue.rules.Policies;
import io.tarmac4j.router.queue.rules.StopCondition;
import java.util.List;
import java.util.Locale;

/** Loads on which "pass" or "fail" says too little, with one command and with eight checks. */
final class HardLoads {
  /** A load, and the shares of its changes that fail or conflict with a neighbour. */
  record Load(Scenario scenario, double clash, double conflict) {
    /** The oracle is the same queue, never given a change that is bad or clashes. */
    Tally run(int checks, boolean oracle, int changes, int seeds) {
      var policy =
          Policies.of(Integer.MAX_VALUE, scenario.workers(), 0, false, StopCondition.NEVER);
      var shape = new RepositoryShape(checks, oracle ? 0 : clash, oracle ? 0 : conflict);
      var tally = new Tally();
      for (int seed = 0; seed < seeds; seed++) {
        var arrivals =
            scenario.arrivals(changes, seed).stream().filter(it -> !(oracle && it.bad()));
        new PlannerRun(policy, arrivals.toList(), 0, seed, tally).in(shape).run();
      }
      return tally;
    }
  }

  static final Load OVERLOADED = new Load(Scenario.steady("overloaded", 4, 0.12, 2), 0, 0);
  static final Load LARGE = new Load(Scenario.steady("large", 60, 0.04, 16), 0, 0);
  static final Load NEIGHBOURS = new Load(Scenario.steady("neighbours", 6, 0.03, 4), 0.03, 0.05);
  static final Load CROWDED = new Load(Scenario.steady("crowded", 30, 0.05, 4), 0, 0);

  private static final int CHANGES = 600;
  private static final int SEEDS = 10;

  private HardLoads() {}

  static void print() {
    System.out.println(
        "\n| Load | Checks | Mean wait | Oracle | 95th percentile | To a rejection | Machine time |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (var load : List.of(OVERLOADED, LARGE, NEIGHBOURS, CROWDED)) {
      for (int checks : List.of(0, 8)) {
        var tally = load.run(checks, false, CHANGES, SEEDS);
        var name = load.scenario().name();
        double oracle =
            checks == 0
                ? BaselineRun.oracle(load.scenario(), CHANGES, SEEDS).meanWait()
                : load.run(checks, true, CHANGES, SEEDS).meanWait();
        System.out.printf(
            Locale.ROOT,
            "| %s | %s | %.2f | %.2f | %.2f | %.2f | %.2f |%n",
            name,
            checks == 0 ? "one command" : checks,
            tally.meanWait(),
            oracle,
            tally.percentile95(),
            tally.meanTimeToRejection(),
            tally.machineTime());
      }
    }
  }
}
