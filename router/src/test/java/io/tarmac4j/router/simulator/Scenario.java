package io.tarmac4j.router.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A load on a queue. Time is counted in builds, of which one takes 0.8 to 1.2.
 *
 * @param rate how many changes arrive in a build's time, at random
 * @param bad the share of changes that fail any build they are in
 * @param badMidway that share in the middle third of the changes
 * @param flaky the share of builds that fail for no reason
 */
record Scenario(String name, double rate, double bad, double badMidway, double flaky, int workers) {
  static final Scenario QUIET = steady("quiet", 0.5, 0.10, 1);
  static final Scenario ONE_WORKER = steady("one-worker", 1.5, 0.05, 1);
  static final Scenario BUSY = steady("busy", 6, 0.05, 4);
  static final Scenario ROUGH = steady("rough", 3, 0.20, 4);
  static final Scenario MONOREPO = steady("monorepo", 20, 0.02, 8);
  static final Scenario FLAKY = new Scenario("flaky", 6, 0.05, 0.05, 0.02, 4);
  static final Scenario SHIFTING = new Scenario("shifting", 4, 0.02, 0.20, 0, 4);

  static final List<Scenario> ALL =
      List.of(QUIET, ONE_WORKER, BUSY, ROUGH, MONOREPO, FLAKY, SHIFTING);

  /** A change, and when it is approved. */
  record Arrival(double time, boolean bad) {}

  static Scenario steady(String name, double rate, double bad, int workers) {
    return new Scenario(name, rate, bad, bad, 0, workers);
  }

  /** The same for every policy. */
  List<Arrival> arrivals(int changes, long seed) {
    var random = new SplittableRandom(seed);
    var arrivals = new ArrayList<Arrival>();
    double time = 0;
    for (int change = 0; change < changes; change++) {
      time -= Math.log(1 - random.nextDouble()) / rate;
      double share = change * 3 / changes == 1 ? badMidway : bad;
      arrivals.add(new Arrival(time, random.nextDouble() < share));
    }
    return arrivals;
  }

  static double buildTime(SplittableRandom random) {
    return random.nextDouble(0.8, 1.2);
  }
}
