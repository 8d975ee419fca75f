package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Where a series of builds will leave the queue in each world, and so what one more would add.
 * Worth is counted in changes landed.
 */
final class Forecast {
  /** A change shown to be good, which can ride along with any later build at no risk. */
  private static final double CLEARING = 0.1;

  /** One bit of news about which changes are bad. */
  private static final double NEWS = 1.3;

  /** A failure that is proof enough for a rejection. */
  private static final double PROOF = 2.5;

  /** Landing a change of more than the lowest priority. */
  private static final double URGENT = 4;

  /** What will have landed, and in which worlds. */
  record Tip(List<Integer> changes, SampleSet worlds) {}

  private final Backlog backlog;
  private final FailureModel odds;
  private final SampleSet[] settled;
  private final InformationGain news = new InformationGain();
  private final int lowestPriority;
  private List<Tip> tips;

  Forecast(Backlog backlog, FailureModel odds) {
    this.backlog = backlog;
    this.odds = odds;
    lowestPriority = backlog.changes().stream().mapToInt(Backlog.Change::priority).min().orElse(0);
    tips = List.of(new Tip(backlog.landing(), SampleSet.ALL));
    settled = new SampleSet[backlog.changes().size()];
    Arrays.setAll(
        settled, c -> backlog.changes().get(c).cleared() ? SampleSet.ALL : SampleSet.NONE);
  }

  /** The likeliest first. */
  List<Tip> tips() {
    return tips;
  }

  double worth(List<Integer> build, boolean current) {
    var passes = odds.passes(build);
    double chance = passes.chance();
    double learnt = NEWS * news.of(passes);
    for (int change : build) {
      learnt += CLEARING * (chance - passes.chanceWith(settled[change]));
    }
    // Knowledge saves builds only where changes can share one.
    double worth = learnt * (1 - 1.0 / backlog.batchSize());
    for (var tip : tips) {
      if (current && Stacks.startsWith(build, tip.changes())) {
        var landed = build.subList(tip.changes().size(), build.size());
        worth += passes.chanceWith(tip.worlds()) * weight(landed);
      }
    }
    return worth + PROOF * convicts(build, current).without(passes).chance();
  }

  void add(List<Integer> build, boolean current, boolean passed) {
    var passes = passed ? SampleSet.ALL : odds.passes(build);
    int last = build.get(build.size() - 1);
    settled[last] = settled[last].or(convicts(build, current));
    build.forEach(change -> settled[change] = settled[change].or(passes));

    news.expect(passes);

    if (current) {
      var next = new ArrayList<Tip>();
      var lands = SampleSet.NONE;
      for (var tip : tips) {
        var moved = Stacks.startsWith(build, tip.changes()) ? passes : SampleSet.NONE;
        lands = lands.or(tip.worlds().and(moved));
        next.add(new Tip(tip.changes(), tip.worlds().without(moved)));
      }
      next.add(new Tip(build, lands));
      next.removeIf(tip -> tip.worlds().chance() == 0);
      next.sort(Comparator.comparingDouble(tip -> -tip.worlds().chance()));
      tips = next;
    }
  }

  /** The worlds in which a failure of this build would be the one that rejects its last change. */
  private SampleSet convicts(List<Integer> build, boolean current) {
    int last = build.get(build.size() - 1);
    var beneath = build.subList(0, build.size() - 1);
    var worlds = SampleSet.NONE;
    if (beneath.isEmpty() || beneath.equals(backlog.landing())) {
      worlds = SampleSet.ALL;
    } else if (current) {
      for (var tip : tips) {
        if (tip.changes().equals(beneath)) {
          worlds = worlds.or(tip.worlds());
        }
      }
    }
    // A good change that is ahead of it and lands later might mend it.
    for (int ahead = 0; ahead < last && worlds.chance() > 0; ahead++) {
      if (!beneath.contains(ahead)) {
        worlds = worlds.and(odds.bad(ahead));
      }
    }
    return backlog.changes().get(last).cleared() ? worlds : worlds.without(settled[last]);
  }

  private double weight(List<Integer> landed) {
    double weight = 0;
    for (int change : landed) {
      weight += backlog.changes().get(change).priority() > lowestPriority ? URGENT : 1;
    }
    return weight;
  }
}
