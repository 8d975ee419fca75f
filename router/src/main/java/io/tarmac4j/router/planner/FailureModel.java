package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Estimates which changes are bad. It draws samples at the target's failure rate, such that every
 * failed build contains a bad change and no passed build does.
 */
final class FailureModel {
  private final double rate;
  private final double meanGap;
  private final SplittableRandom random;
  private final List<List<Integer>> suspects;
  private final SampleSet[] bad;

  FailureModel(Backlog backlog) {
    var known = Suspects.of(backlog);
    suspects = known.groups();
    rate = known.failureRate(backlog);
    random = new SplittableRandom(backlog.seed());
    meanGap = -1 / Math.log(1 - rate);

    bad = new SampleSet[backlog.changes().size()];
    known.cases().forEach(this::draw);
    for (int change = 0; change < bad.length; change++) {
      if (bad[change] == null) {
        bad[change] = backlog.changes().get(change).cleared() ? SampleSet.NONE : scatter();
      }
    }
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
      if (!old.isEmpty()) {
        // Never zero, so that a failure which no sample explains still gets a culprit.
        double chanceOfFresh = Math.max(1 - Math.pow(1 - rate, fresh.size()), rate * rate);
        int[] sources = resample(passes(old), chanceOfFresh);
        drawn.forEach(change -> bad[change] = bad[change].copiedFrom(sources));
      }
      var unexplained = passes(old);
      if (fresh.isEmpty()) {
        int culprit = old.get(random.nextInt(old.size()));
        bad[culprit] = bad[culprit].or(unexplained);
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

  /** Draws changes at the usual rate, but so that each unexplained sample gets a bad one. */
  private void explain(List<Integer> fresh, SampleSet unexplained) {
    var samples = new BitSet[fresh.size()];
    Arrays.setAll(samples, at -> new BitSet(SampleSet.COUNT));
    for (int sample = 0; sample < SampleSet.COUNT; sample++) {
      // Gaps are memoryless, so the remainder is a gap conditioned on ending within the group.
      int at = unexplained.has(sample) ? gap() % samples.length : gap();
      for (; at < samples.length; at += 1 + gap()) {
        samples[at].set(sample);
      }
    }
    for (int at = 0; at < samples.length; at++) {
      bad[fresh.get(at)] = SampleSet.of(samples[at]);
    }
  }

  /** How many good changes precede a bad one. */
  private int gap() {
    return (int) (random.nextExponential() * meanGap);
  }

  /** The samples in which an untested change is bad; stratified, to keep noise low. */
  private SampleSet scatter() {
    var samples = new BitSet(SampleSet.COUNT);
    int count = (int) Math.max(1, Math.round(rate * SampleSet.COUNT));
    int offset = random.nextInt(SampleSet.COUNT);
    for (int i = 0; i < count; i++) {
      int sample = random.nextInt(i * SampleSet.COUNT / count, (i + 1) * SampleSet.COUNT / count);
      samples.set((sample + offset) % SampleSet.COUNT);
    }
    return SampleSet.of(samples);
  }
}
