package io.tarmac4j.router.planner;

import java.util.Arrays;

/**
 * A set of possible worlds, each of which is one guess at which changes are bad. The chance of
 * anything is the share of worlds in which it holds; with a bit per world, that is quick to count.
 */
final class SampleSet {
  static final int COUNT = 512;
  private static final int WORDS = COUNT / Long.SIZE;

  static final SampleSet NONE = new SampleSet(new long[WORDS]);
  static final SampleSet ALL = everyWorld();

  private final long[] bits;

  private SampleSet(long[] bits) {
    this.bits = bits;
  }

  private static SampleSet everyWorld() {
    var bits = new long[WORDS];
    Arrays.fill(bits, -1L);
    return new SampleSet(bits);
  }

  SampleSet and(SampleSet other) {
    var both = new long[WORDS];
    for (int i = 0; i < WORDS; i++) {
      both[i] = bits[i] & other.bits[i];
    }
    return new SampleSet(both);
  }

  SampleSet or(SampleSet other) {
    var either = new long[WORDS];
    for (int i = 0; i < WORDS; i++) {
      either[i] = bits[i] | other.bits[i];
    }
    return new SampleSet(either);
  }

  SampleSet without(SampleSet other) {
    var rest = new long[WORDS];
    for (int i = 0; i < WORDS; i++) {
      rest[i] = bits[i] & ~other.bits[i];
    }
    return new SampleSet(rest);
  }

  boolean has(int world) {
    return (bits[world / Long.SIZE] & (1L << (world % Long.SIZE))) != 0;
  }

  /** The worlds whose source is in this set. */
  SampleSet copiedFrom(int[] sources) {
    var copy = new long[WORDS];
    for (int world = 0; world < COUNT; world++) {
      int source = sources[world];
      copy[world / Long.SIZE] |= ((bits[source / Long.SIZE] >>> source) & 1) << world;
    }
    return new SampleSet(copy);
  }

  double chance() {
    return chanceWith(this);
  }

  /** The chance of being in both sets. */
  double chanceWith(SampleSet other) {
    int count = 0;
    for (int i = 0; i < WORDS; i++) {
      count += Long.bitCount(bits[i] & other.bits[i]);
    }
    return (double) count / COUNT;
  }

  /** Collects worlds one at a time. */
  static final class Builder {
    private final long[] bits = new long[WORDS];

    void add(int world) {
      bits[world / Long.SIZE] |= 1L << (world % Long.SIZE);
    }

    SampleSet build() {
      return new SampleSet(bits.clone());
    }
  }
}
