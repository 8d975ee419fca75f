package io.tarmac4j.forge.pulls;

import java.time.Instant;

/**
 * When something happened to a request, by the forge's clock.
 *
 * @param sequence orders things with the same time; 0 if the forge has no one order for all kinds
 */
public record Stamp(Instant time, long sequence) implements Comparable<Stamp> {
  /** Whether it is known to be earlier. */
  boolean isBefore(Stamp other) {
    return time.equals(other.time)
        ? sequence != 0 && sequence < other.sequence
        : time.isBefore(other.time);
  }

  @Override
  public int compareTo(Stamp other) {
    return time.equals(other.time)
        ? Long.compare(sequence, other.sequence)
        : time.compareTo(other.time);
  }
}
