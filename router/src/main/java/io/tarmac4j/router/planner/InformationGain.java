package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How much a build's result would reveal, given the builds that are already running. */
final class InformationGain {
  /** Condition on at most this many other builds, or each subset would have too few samples. */
  private static final int CLOSEST = 4;

  /** The entropy term -p log2 p, by number of samples. */
  private static final double[] BITS =
      IntStream.rangeClosed(0, SampleSet.COUNT)
          .mapToDouble(samples -> (double) samples / SampleSet.COUNT)
          .map(chance -> chance == 0 ? 0 : -chance * Math.log(chance) / Math.log(2))
          .toArray();

  private final List<SampleSet> expected = new ArrayList<>();

  /** Adds a running build, which passes in the given samples. */
  void expect(SampleSet passes) {
    double chance = passes.chance();
    if (chance > 0 && chance < 1) {
      expected.add(passes);
    }
  }

  /** The entropy of a result, given the running builds that correlate with it most. */
  double of(SampleSet passes) {
    var ties = new double[expected.size()];
    Arrays.setAll(ties, other -> tie(passes, expected.get(other)));
    var parts = new ArrayList<>(List.of(SampleSet.ALL));
    for (int round = 0; round < Math.min(CLOSEST, ties.length); round++) {
      int closest = 0;
      for (int other = 1; other < ties.length; other++) {
        closest = ties[other] > ties[closest] ? other : closest;
      }
      ties[closest] = -1;
      for (int part = parts.size() - 1; part >= 0; part--) {
        parts.add(parts.get(part).and(expected.get(closest)));
        parts.set(part, parts.get(part).without(expected.get(closest)));
      }
    }
    double gain = 0;
    for (var part : parts) {
      double all = part.chance();
      double green = part.chanceWith(passes);
      gain += bits(green) + bits(all - green) - bits(all);
    }
    return gain;
  }

  /** Their absolute correlation, times a factor that is the same for every {@code other}. */
  private static double tie(SampleSet passes, SampleSet other) {
    double chance = other.chance();
    double covariance = passes.chanceWith(other) - passes.chance() * chance;
    return Math.abs(covariance) / Math.sqrt(chance * (1 - chance));
  }

  private static double bits(double chance) {
    return BITS[(int) (chance * SampleSet.COUNT)];
  }
}
