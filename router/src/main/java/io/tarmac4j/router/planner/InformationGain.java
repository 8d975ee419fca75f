package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How much a build's result would tell, beyond the results that are already on their way. */
final class InformationGain {
  /** Results are split by only so many others, or each part would hold too few worlds to count. */
  private static final int CLOSEST = 4;

  /** The terms of an entropy, by number of worlds. */
  private static final double[] BITS =
      IntStream.rangeClosed(0, SampleSet.COUNT)
          .mapToDouble(worlds -> (double) worlds / SampleSet.COUNT)
          .map(chance -> chance == 0 ? 0 : -chance * Math.log(chance) / Math.log(2))
          .toArray();

  private final List<SampleSet> expected = new ArrayList<>();

  /** Notes a build under way, which passes in the given worlds. */
  void expect(SampleSet passes) {
    double chance = passes.chance();
    if (chance > 0 && chance < 1) {
      expected.add(passes);
    }
  }

  /** The entropy of a result, given the expected ones that are most bound up with it. */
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
    double news = 0;
    for (var part : parts) {
      double all = part.chance();
      double green = part.chanceWith(passes);
      news += bits(green) + bits(all - green) - bits(all);
    }
    return news;
  }

  /** The size of their correlation, but for a factor that is the same for every {@code other}. */
  private static double tie(SampleSet passes, SampleSet other) {
    double chance = other.chance();
    double covariance = passes.chanceWith(other) - passes.chance() * chance;
    return Math.abs(covariance) / Math.sqrt(chance * (1 - chance));
  }

  private static double bits(double chance) {
    return BITS[(int) (chance * SampleSet.COUNT)];
  }
}
