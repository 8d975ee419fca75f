package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Lists the few builds worth scoring for the next slot. */
final class CandidateBuilds {
  /** How many of the likeliest tips are tried as a base. */
  private static final int BASES = 3;

  /** How many groups of suspects are tried, oldest first. */
  private static final int GROUPS = 4;

  private final Backlog backlog;
  private final FailureModel model;
  private final List<List<Integer>> underWay;
  private final Set<List<Integer>> builds = new LinkedHashSet<>();

  /** Changes that have been in just the same builds are equally suspect. */
  private final List<List<Integer>> peers;

  CandidateBuilds(Backlog backlog, FailureModel model, List<List<Integer>> underWay) {
    this.backlog = backlog;
    this.model = model;
    this.underWay = underWay;
    peers = peers();
  }

  Set<List<Integer>> list(Forecast forecast) {
    forecast.tips().stream().limit(BASES).forEach(tip -> on(tip.changes(), tip.samples()));
    probes();
    underWay.forEach(builds::remove);
    backlog.failures().stream()
        .filter(Backlog.Failure::current)
        .forEach(failure -> builds.remove(failure.changes()));
    return builds;
  }

  /** Adds builds on top of {@code base}, which lands in the given samples. */
  private void on(List<Integer> base, SampleSet samples) {
    double[] risk = risks(samples);
    // Sampling noise must not reorder changes that are not suspects.
    double ordinary = 1.5 * model.failureRate() + 2 / (samples.chance() * SampleSet.COUNT);
    var safestFirst =
        all()
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(c -> risk[c] <= ordinary ? 0 : risk[c])
                    .thenComparingInt(c -> -change(c).priority())
                    .thenComparing(c -> !model.isTrusted(c)))
            .toList();
    grow(base, List.of(), safestFirst);
    var cleared = safestFirst.stream().filter(model::isTrusted).toList();
    for (var group : oldestSuspects()) {
      grow(base, List.of(), group);
      if (!cleared.isEmpty()) {
        grow(base, cleared, group);
      }
    }
  }

  /** Adds unstacked builds, whose results are useful whatever the other builds do. */
  private void probes() {
    var seen = new BitSet();
    underWay.forEach(build -> build.forEach(seen::set));
    for (var group : oldestSuspects()) {
      grow(backlog.landing(), List.of(), group);
      grow(backlog.landing(), List.of(), group.stream().filter(c -> !seen.get(c)).toList());
    }
    model.suspects().forEach(group -> group.forEach(seen::set));
    var untested = all().filter(c -> !seen.get(c) && !change(c).cleared()).boxed().toList();
    grow(backlog.landing(), List.of(), untested);
  }

  /** Adds builds of {@code base}, {@code riders} and longer and longer prefixes of {@code line}. */
  private void grow(List<Integer> base, List<Integer> riders, List<Integer> line) {
    var merged = new BitSet();
    base.forEach(merged::set);
    var batch = new ArrayList<Integer>();
    riders.forEach(change -> take(change, batch, merged));
    int taken = 0;
    int nextOffer = 1;
    for (int change : line) {
      if (take(change, batch, merged) && ++taken == nextOffer) {
        offer(base, batch);
        nextOffer += 1 + taken / 5;
      }
    }
    offer(base, batch);
  }

  private boolean take(int change, List<Integer> batch, BitSet merged) {
    int prerequisite = change(change).prerequisite();
    if (merged.get(change)
        || batch.size() >= backlog.batchSize()
        || change(change).alone()
        || (prerequisite != Backlog.NONE && !merged.get(prerequisite))) {
      return false;
    }
    merged.set(change);
    return batch.add(change);
  }

  private void offer(List<Integer> base, List<Integer> batch) {
    if (!batch.isEmpty()) {
      var build = Stacks.stack(base, batch);
      build.subList(base.size(), build.size()).sort(null);
      builds.add(build);
    }
  }

  private List<List<Integer>> oldestSuspects() {
    return model.suspects().stream()
        .sorted(Comparator.comparing(group -> group.get(0)))
        .limit(GROUPS)
        .toList();
  }

  private double[] risks(SampleSet given) {
    var risk = new double[backlog.changes().size()];
    for (var group : peers) {
      double sum = 0;
      for (int change : group) {
        sum += model.bad(change).chanceWith(given);
      }
      double mean = sum / group.size() / given.chance();
      group.forEach(change -> risk[change] = mean);
    }
    return risk;
  }

  private List<List<Integer>> peers() {
    var histories = new BitSet[backlog.changes().size()];
    all().forEach(change -> histories[change] = new BitSet());
    var sets = new ArrayList<>(underWay);
    sets.addAll(model.suspects());
    sets.add(all().filter(model::isTrusted).boxed().toList());
    for (int set = 0; set < sets.size(); set++) {
      for (int change : sets.get(set)) {
        histories[change].set(set);
      }
    }
    var groups = new HashMap<BitSet, List<Integer>>();
    all().forEach(c -> groups.computeIfAbsent(histories[c], history -> new ArrayList<>()).add(c));
    return List.copyOf(groups.values());
  }

  private IntStream all() {
    return IntStream.range(0, backlog.changes().size());
  }

  private Backlog.Change change(int change) {
    return backlog.changes().get(change);
  }
}
