package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Predicts what the planned builds will land in each sample, and the value of one more build. Value
 * is measured in changes landed.
 */
final class Forecast {
  /** The value of showing that a change is good, so that later builds can include it safely. */
  private static final double CLEARING = 0.1;

  /** The value of one bit of information about which changes are bad. */
  private static final double INFORMATION = 1.3;

  /** The value of a failure that justifies a rejection. */
  private static final double PROOF = 2.5;

  /** The value of landing a change whose priority is above the lowest. */
  private static final double URGENT = 4;

  /** A possible future trunk, and the samples in which it comes about. */
  record Tip(List<Integer> changes, SampleSet samples) {}

  private final Backlog backlog;
  private final FailureModel model;
  private final SampleSet[] settled;
  private final InformationGain gain = new InformationGain();
  private final int lowestPriority;
  private List<Tip> tips;

  Forecast(Backlog backlog, FailureModel model) {
    this.backlog = backlog;
    this.model = model;
    lowestPriority = backlog.changes().stream().mapToInt(Backlog.Change::priority).min().orElse(0);
    tips = List.of(new Tip(backlog.landing(), SampleSet.ALL));
    settled = new SampleSet[backlog.changes().size()];
    Arrays.setAll(settled, c -> model.isTrusted(c) ? SampleSet.ALL : SampleSet.NONE);
  }

  /** The likeliest first. */
  List<Tip> tips() {
    return tips;
  }

  double worth(List<Integer> build, boolean current) {
    var passes = model.passes(build);
    double chance = passes.chance();
    double learnt = INFORMATION * gain.of(passes);
    for (int change : build) {
      learnt += CLEARING * (chance - passes.chanceWith(settled[change]));
    }
    // Knowledge saves builds only where changes can share one.
    double worth = learnt * (1 - 1.0 / backlog.batchSize());
    for (var tip : tips) {
      if (current && Stacks.startsWith(build, tip.changes())) {
        var landed = build.subList(tip.changes().size(), build.size());
        worth += passes.chanceWith(tip.samples()) * weight(landed);
      }
    }
    return worth + PROOF * provesFailure(build, current).without(passes).chance();
  }

  void add(List<Integer> build, boolean current, boolean passed) {
    var passes = passed ? SampleSet.ALL : model.passes(build);
    int last = build.get(build.size() - 1);
    settled[last] = settled[last].or(provesFailure(build, current));
    build.forEach(change -> settled[change] = settled[change].or(passes));

    gain.expect(passes);

    if (current) {
      var next = new ArrayList<Tip>();
      var lands = SampleSet.NONE;
      for (var tip : tips) {
        var moved = Stacks.startsWith(build, tip.changes()) ? passes : SampleSet.NONE;
        lands = lands.or(tip.samples().and(moved));
        next.add(new Tip(tip.changes(), tip.samples().without(moved)));
      }
      next.add(new Tip(build, lands));
      next.removeIf(tip -> tip.samples().chance() == 0);
      next.sort(Comparator.comparingDouble(tip -> -tip.samples().chance()));
      tips = next;
    }
  }

  /** The samples in which a failure of this build would reject its last change. */
  private SampleSet provesFailure(List<Integer> build, boolean current) {
    int last = build.get(build.size() - 1);
    var beneath = build.subList(0, build.size() - 1);
    var samples = SampleSet.NONE;
    if (beneath.isEmpty() || beneath.equals(backlog.landing())) {
      samples = SampleSet.ALL;
    } else if (current) {
      for (var tip : tips) {
        if (tip.changes().equals(beneath)) {
          samples = samples.or(tip.samples());
        }
      }
    }
    // A good change that is ahead of it and lands later might fix it.
    for (int ahead = 0; ahead < last && samples.chance() > 0; ahead++) {
      if (!beneath.contains(ahead)) {
        samples = samples.and(model.bad(ahead));
      }
    }
    return model.isTrusted(last) ? samples : samples.without(settled[last]);
  }

  private double weight(List<Integer> landed) {
    double weight = 0;
    for (int change : landed) {
      weight += backlog.changes().get(change).priority() > lowestPriority ? URGENT : 1;
    }
    return weight;
  }
}
