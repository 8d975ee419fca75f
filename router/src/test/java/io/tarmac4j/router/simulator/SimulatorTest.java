package io.tarmac4j.router.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tarmac4j.router.queue.rules.Policies;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.simulator.Scenario.Arrival;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the planner to its limits, on fewer changes than the benchmark takes. */
class SimulatorTest {
  static Stream<Arguments> limits() {
    return Stream.of(
        Arguments.of(Scenario.QUIET, 1.33),
        Arguments.of(Scenario.ONE_WORKER, 1.90),
        Arguments.of(Scenario.BUSY, 2.0),
        Arguments.of(Scenario.ROUGH, 2.9),
        Arguments.of(Scenario.MONOREPO, 2.0),
        Arguments.of(Scenario.FLAKY, 2.4),
        Arguments.of(Scenario.SHIFTING, 4.2));
  }

  @ParameterizedTest
  @MethodSource("limits")
  void meanWaitIsWithinItsLimit(Scenario scenario, double limit) {
    var tally = PlannerRun.of(scenario, 500, 2);

    assertThat(tally.proposals()).isEqualTo(1000);
    assertThat(tally.meanWait()).isBetween(0.8, limit);
    assertThat(tally.wronged()).isLessThanOrEqualTo((int) (1000 * scenario.flaky()));
  }

  @Test
  void twoBadAmong24TakeAtMost15BuildsWhereverTheyAre() {
    assertThat(Burst.buildsWithTwoBad(24).getMax()).isLessThanOrEqualTo(15);
  }

  @Test
  void namedChecksKeepUpWithLoadsThatOneCommandCannot() {
    assertThat(HardLoads.OVERLOADED.run(8, false, 300, 1).meanWait()).isBetween(0.1, 0.4);
    assertThat(HardLoads.LARGE.run(8, false, 150, 1).meanWait()).isBetween(0.1, 0.4);
    assertThat(HardLoads.NEIGHBOURS.run(8, false, 150, 1).meanWait()).isBetween(0.1, 0.4);
    assertThat(HardLoads.CROWDED.run(8, false, 150, 1).meanWait()).isBetween(0.1, 1.2);
  }

  @Test
  void oneCommandKeepsUpWithNeighboursThatFailOrConflict() {
    assertThat(HardLoads.NEIGHBOURS.run(0, false, 600, 4).meanWait()).isBetween(1.1, 2.0);
  }

  @ParameterizedTest
  @CsvSource({"4, 4, 0.10, 2.5", "1.2, 1, 0.05, 2.5"})
  void changesThatPassApartAndFailTogetherDoNotStallTheQueue(
      double rate, int workers, double clash, double limit) {
    var load = new HardLoads.Load(Scenario.steady("clashes", rate, 0.03, workers), clash, 0.05);

    assertThat(load.run(0, false, 400, 3).meanWait()).isBetween(1.1, limit);
  }

  @Test
  void fourSlotsOfSingleBuildsAreNearlyFourTimesAsFastAsOne() {
    assertThat(timeFor200(1) / timeFor200(4)).isGreaterThan(3.7);
  }

  @Test
  void defaultsMatchTheOneByOneBaseline() {
    var arrivals = Scenario.QUIET.arrivals(1000, 0);
    var tally = new Tally();
    new PlannerRun(Policies.of(1, 1, 0, false, StopCondition.NEVER), arrivals, 0, 0, tally).run();

    assertThat(tally.builds()).isEqualTo(1000);
    assertThat(tally.meanWait())
        .isCloseTo(BaselineRun.of(Scenario.QUIET, 1, 1, 1000, 1).meanWait(), withinPercentage(3));
  }

  @Test
  void oneByOneBaselineAgreesWithQueueingTheory() {
    // Pollaczek and Khinchine, for a load of 0.5 and build times of variance 0.4 * 0.4 / 12.
    double expected = 1 + 0.5 * (1 + 0.16 / 12) / (2 * (1 - 0.5));

    assertThat(BaselineRun.of(Scenario.QUIET, 1, 1, 1000, 10).meanWait())
        .isCloseTo(expected, withinPercentage(3));
  }

  private static double timeFor200(int slots) {
    var policy = Policies.of(1, slots, 0, false, StopCondition.NEVER);
    var arrivals = Collections.nCopies(200, new Arrival(0, false));
    return new PlannerRun(policy, arrivals, 0, 0, new Tally()).run();
  }
}
