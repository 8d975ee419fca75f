package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Estimates which changes are bad. It draws samples at the target's failure rate, such that every
 * failed build contains a bad change, unless all its changes have passed and it was a flake.
 *
 * <p>A change that passed is not bad in a build that waits to land. Once that build is dropped, the
 * change may fail together with one that the build lacked, so it is drawn at the lower clash rate.
 */
final class FailureModel {
  /** A change that passed is a suspect again if it is bad in this share of the samples. */
  private static final double DOUBT = 0.15;

  /** The chance that a build of changes which have all passed before fails for no reason. */
  private static final double FLAKE = 0.005;

  private final List<Backlog.Change> changes;
  private final double rate;
  private final SplittableRandom random;
  private final List<List<Integer>> suspects;
  private final SampleSet[] bad;

  /** For each change, the chance that it is bad before the failures are taken into account. */
  private final double[] prior;

  private final BitSet trusted = new BitSet();

  FailureModel(Backlog backlog) {
    changes = backlog.changes();
    rate = Suspects.of(backlog, c -> changes.get(c).cleared()).failureRate(backlog);
    double clashRate = Math.min(rate, backlog.clashRate());
    random = new SplittableRandom(backlog.seed());
    bad = new SampleSet[changes.size()];
    prior = new double[changes.size()];
    Arrays.setAll(prior, c -> changes.get(c).cleared() ? clashRate : rate);
    var passed = new HashSet<>(backlog.landing());
    backlog.builds().stream()
        .filter(Backlog.Build::passed)
        .forEach(it -> passed.addAll(it.changes()));
    Suspects.of(backlog, passed::contains).cases().forEach(this::draw);
    for (int change = 0; change < bad.length; change++) {
      if (bad[change] == null) {
        bad[change] = passed.contains(change) ? SampleSet.NONE : scatter(prior[change]);
      }
      trusted.set(change, changes.get(change).cleared() && bad[change].chance() < DOUBT);
    }
    suspects = Suspects.of(backlog, trusted::get).groups();
  }

  /** Whether it passed, and the failures give little reason to doubt it. */
  boolean isTrusted(int change) {
    return trusted.get(change);
  }

  /** Groups that each hold a bad change, the smallest first. */
  List<List<Integer>> suspects() {
    return suspects;
  }

  double failureRate() {
    return rate;
  }

  SampleSet bad(int change) {
    return bad[change];
  }

  SampleSet passes(List<Integer> build) {
    var samples = SampleSet.ALL;
    for (int change : build) {
      samples = samples.without(bad[change]);
    }
    return samples;
  }

  /** Draws the changes of groups that overlap, by a particle filter with a step for each group. */
  private void draw(List<List<Integer>> groups) {
    var drawn = new ArrayList<Integer>();
    for (var group : groups) {
      var old = group.stream().filter(change -> bad[change] != null).toList();
      var fresh = group.stream().filter(change -> bad[change] == null).toList();
      double allGood = fresh.stream().mapToDouble(c -> 1 - prior[c]).reduce(1, (a, b) -> a * b);
      // Never zero, so that a failure which no sample explains still gets a culprit.
      double chanceOfFresh = fresh.isEmpty() ? rate * rate : 1 - allGood;
      double flake = group.stream().allMatch(c -> changes.get(c).cleared()) ? FLAKE : 0;
      if (!old.isEmpty()) {
        int[] sources = resample(passes(old), Math.min(1, chanceOfFresh + flake));
        drawn.forEach(change -> bad[change] = bad[change].copiedFrom(sources));
      }
      var flakes = flake > 0 ? scatter(flake / (flake + chanceOfFresh)) : SampleSet.NONE;
      var unexplained = passes(old).without(flakes);
      if (fresh.isEmpty()) {
        blame(old, unexplained);
      } else {
        explain(fresh, unexplained);
      }
      drawn.addAll(fresh);
    }
  }

  /** For each new sample, the old one that it copies; unlikely ones are copied less often. */
  private int[] resample(SampleSet unlikely, double weight) {
    double stride = 1 - unlikely.chance() * (1 - weight);
    var sources = new int[SampleSet.COUNT];
    int source = -1;
    double reached = 0;
    for (int sample = 0; sample < SampleSet.COUNT; sample++) {
      while (reached < (sample + 0.5) * stride && source < SampleSet.COUNT - 1) {
        reached += unlikely.has(++source) ? weight : 1;
      }
      sources[sample] = source;
    }
    return sources;
  }

  /** Draws changes by their priors, but so that each unexplained sample gets a bad one. */
  private void explain(List<Integer> fresh, SampleSet unexplained) {
    var samples = new BitSet[fresh.size()];
    Arrays.setAll(samples, at -> new BitSet(SampleSet.COUNT));
    double[] ends = hazards(fresh);
    double total = ends[ends.length - 1];
    for (int sample = 0; sample < SampleSet.COUNT; sample++) {
      // Gaps are memoryless, so the remainder is a gap conditioned on ending within the group.
      double point = random.nextExponential();
      point = unexplained.has(sample) ? point % total : point;
      while (point < total) {
        int at = indexAt(ends, point);
        samples[at].set(sample);
        point = ends[at] + random.nextExponential();
      }
    }
    for (int at = 0; at < samples.length; at++) {
      bad[fresh.get(at)] = SampleSet.of(samples[at]);
    }
  }

  /** Makes one of these changes bad in each unexplained sample, in proportion to their priors. */
  private void blame(List<Integer> old, SampleSet unexplained) {
    double[] ends = hazards(old);
    int culprit = old.get(indexAt(ends, random.nextDouble(ends[ends.length - 1])));
    bad[culprit] = bad[culprit].or(unexplained);
  }

  /**
   * Lays the changes along a line, and returns where each ends. A change is bad if a point of a
   * Poisson process with rate 1 falls on it.
   */
  private double[] hazards(List<Integer> changes) {
    var ends = new double[changes.size()];
    double sum = 0;
    for (int at = 0; at < ends.length; at++) {
      sum -= Math.log(1 - prior[changes.get(at)]);
      ends[at] = sum;
    }
    return ends;
  }

  private static int indexAt(double[] ends, double point) {
    int found = Arrays.binarySearch(ends, point);
    return found < 0 ? -found - 1 : found + 1;
  }

  /** The samples in which a change that is in no failure is bad; stratified, to keep noise low. */
  private SampleSet scatter(double chance) {
    var samples = new BitSet(SampleSet.COUNT);
    int count = (int) Math.max(1, Math.round(chance * SampleSet.COUNT));
    int offset = random.nextInt(SampleSet.COUNT);
    for (int i = 0; i < count; i++) {
      int sample = random.nextInt(i * SampleSet.COUNT / count, (i + 1) * SampleSet.COUNT / count);
      samples.set((sample + offset) % SampleSet.COUNT);
    }
    return SampleSet.of(samples);
  }
}
