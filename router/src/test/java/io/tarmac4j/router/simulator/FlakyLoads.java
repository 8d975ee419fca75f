package io.tarmac4j.router.simulator;

import io.tarmac4j.router.queue.rules.Policies;
import io.tarmac4j.router.queue.rules.StopCondition;
import java.util.List;
import java.util.Locale;

/** Measures {@code verify_retries}: the good changes that are rejected, and the reruns spent. */
final class FlakyLoads {
  static final int AUTO = Integer.MAX_VALUE;
  static final Load ONE_BY_ONE = new Load("one by one", 1, Scenario.steady("", 0.5, 0.10, 1));
  static final Load BUSY = new Load("busy", Integer.MAX_VALUE, Scenario.BUSY);
  private static final int CHANGES = 1000;

  record Load(String name, int batchSize, Scenario scenario) {}

  record Result(double wrongedPerThousand, double rerunsPerRejection, double meanWait) {}

  private FlakyLoads() {}

  /** Each seed starts with a target of which nothing is known. */
  static Result run(Load load, double flaky, int retries, int seeds) {
    var policy =
        Policies.of(
            load.batchSize(), load.scenario().workers(), retries, false, StopCondition.NEVER);
    var tally = new Tally();
    int reruns = 0;
    for (int seed = 0; seed < seeds; seed++) {
      var run = new PlannerRun(policy, load.scenario().arrivals(CHANGES, seed), flaky, seed, tally);
      run.run();
      reruns += run.reruns.values().stream().mapToInt(count -> count).sum();
    }
    int good = tally.proposals() - tally.rejections() + tally.wronged();
    return new Result(
        1000.0 * tally.wronged() / good, (double) reruns / tally.rejections(), tally.meanWait());
  }

  static void print() {
    System.out.println(
        "\n| Load | Flaky builds | Good changes rejected in 1,000, no retries | With `auto` | Reruns for each rejection | Mean wait, no retries | With `auto` |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (Load load : List.of(ONE_BY_ONE, BUSY)) {
      for (int percent : List.of(0, 2, 10)) {
        Result none = run(load, percent / 100.0, 0, 10);
        Result auto = run(load, percent / 100.0, AUTO, 10);
        System.out.printf(
            Locale.ROOT,
            "| %s | %d%% | %.1f | %.1f | %.2f | %.2f | %.2f |%n",
            load.name(),
            percent,
            none.wrongedPerThousand(),
            auto.wrongedPerThousand(),
            auto.rerunsPerRejection(),
            none.meanWait(),
            auto.meanWait());
      }
    }
  }
}
