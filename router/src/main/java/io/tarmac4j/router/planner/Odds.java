package io.tarmac4j.router.planner;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Which changes are bad, as far as anyone can tell: worlds drawn at the target's failure rate, such
 * that every failed build holds a bad change and no build that passed holds one.
 */
final class Odds {
  private final double rate;
  private final SplittableRandom random;
  private final List<List<Integer>> suspects;
  private final Worlds[] bad;

  Odds(Backlog backlog) {
    var known = Suspects.of(backlog);
    suspects = known.groups();
    rate = known.failureRate(backlog);
    random = new SplittableRandom(backlog.seed());

    var builders = new Worlds.Builder[backlog.changes().size()];
    Arrays.setAll(builders, change -> new Worlds.Builder());
    var drawn = new BitSet();
    for (var groups : known.cases()) {
      var worlds = new BitSet[Worlds.COUNT];
      Arrays.fill(worlds, new BitSet());
      for (var group : groups) {
        worlds = explain(group, drawn, worlds);
        group.forEach(drawn::set);
      }
      for (int world = 0; world < Worlds.COUNT; world++) {
        var guess = worlds[world];
        for (int at = guess.nextSetBit(0); at >= 0; at = guess.nextSetBit(at + 1)) {
          builders[at].add(world);
        }
      }
    }
    for (int change = 0; change < builders.length; change++) {
      if (!drawn.get(change) && !backlog.changes().get(change).cleared()) {
        scatter(builders[change]);
      }
    }
    bad = Arrays.stream(builders).map(Worlds.Builder::build).toArray(Worlds[]::new);
  }

  /** Groups that each hold a bad change, the smallest first. */
  List<List<Integer>> suspects() {
    return suspects;
  }

  double failureRate() {
    return rate;
  }

  Worlds bad(int change) {
    return bad[change];
  }

  Worlds passes(List<Integer> build) {
    var worlds = Worlds.ALL;
    for (int change : build) {
      worlds = worlds.without(bad[change]);
    }
    return worlds;
  }

  /**
   * One step of a particle filter: favours the worlds that already explain this failure, and gives
   * each of the others a culprit among the changes not yet drawn.
   */
  private BitSet[] explain(List<Integer> group, BitSet drawn, BitSet[] worlds) {
    var members = new BitSet();
    group.forEach(members::set);
    int[] fresh = members.stream().filter(change -> !drawn.get(change)).toArray();
    // Never zero, so that a failure which no world explains still gets a culprit.
    double chanceOfFresh = Math.max(1 - Math.pow(1 - rate, fresh.length), rate * rate);
    var weights = new double[Worlds.COUNT];
    Arrays.setAll(weights, world -> worlds[world].intersects(members) ? 1 : chanceOfFresh);

    double stride = Arrays.stream(weights).sum() / Worlds.COUNT;
    var next = new BitSet[Worlds.COUNT];
    int source = 0;
    double reached = weights[0];
    for (int world = 0; world < Worlds.COUNT; world++) {
      while (reached < (world + 0.5) * stride && source < Worlds.COUNT - 1) {
        reached += weights[++source];
      }
      var guess = (BitSet) worlds[source].clone();
      boolean explained = guess.intersects(members);
      int at = explained ? gap(1) : gap(chanceOfFresh);
      for (; at < fresh.length; at += 1 + gap(1)) {
        guess.set(fresh[at]);
      }
      if (!guess.intersects(members)) {
        guess.set(group.get(random.nextInt(group.size())));
      }
      next[world] = guess;
    }
    return next;
  }

  /** How many good changes precede a bad one, drawn from the first {@code share} of the odds. */
  private int gap(double share) {
    return (int) (Math.log(1 - share * random.nextDouble()) / Math.log(1 - rate));
  }

  /** Makes a change bad in its fair share of worlds, one from each stretch, to keep noise low. */
  private void scatter(Worlds.Builder worlds) {
    int count = (int) Math.max(1, Math.round(rate * Worlds.COUNT));
    int offset = random.nextInt(Worlds.COUNT);
    IntStream.range(0, count)
        .map(i -> random.nextInt(i * Worlds.COUNT / count, (i + 1) * Worlds.COUNT / count))
        .forEach(world -> worlds.add((world + offset) % Worlds.COUNT));
  }
}
