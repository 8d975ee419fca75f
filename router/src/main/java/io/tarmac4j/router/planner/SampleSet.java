package io.tarmac4j.router.planner;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.LongStream;

/**
 * A subset of the samples, each of which is one guess at which changes are bad. An event's
 * probability is the share of samples in which it happens. One bit is kept per sample.
 */
final class SampleSet {
  static final int COUNT = 512;
  private static final int WORDS = COUNT / Long.SIZE;

  static final SampleSet NONE = new SampleSet(new long[WORDS]);
  static final SampleSet ALL = new SampleSet(LongStream.generate(() -> -1L).limit(WORDS).toArray());

  private final long[] bits;

  private SampleSet(long[] bits) {
    this.bits = bits;
  }

  static SampleSet of(BitSet samples) {
    return new SampleSet(Arrays.copyOf(samples.toLongArray(), WORDS));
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

  boolean has(int sample) {
    return (bits[sample / Long.SIZE] & (1L << (sample % Long.SIZE))) != 0;
  }

  /** The samples whose source is in this set. */
  SampleSet copiedFrom(int[] sources) {
    var copy = new long[WORDS];
    for (int sample = 0; sample < COUNT; sample++) {
      int source = sources[sample];
      copy[sample / Long.SIZE] |= ((bits[source / Long.SIZE] >>> source) & 1) << sample;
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
}
