package io.tarmac4j.router.queue;

import java.time.Duration;
import java.time.Instant;

/** Waits that double with each attempt, up to a limit. */
record BackOff(Duration first, Duration longest) {
  static final BackOff SKIP = new BackOff(Duration.ofMinutes(1), Duration.ofHours(1));
  static final BackOff OUTAGE = new BackOff(Duration.ofSeconds(1), Duration.ofMinutes(2));
  static final BackOff RED_TRUNK = new BackOff(Duration.ofSeconds(30), Duration.ofMinutes(15));

  /** When to try again after so many attempts. */
  Instant after(int attempts, Instant now) {
    var wait = first.multipliedBy(1L << Math.min(attempts - 1, 20));
    return now.plus(wait.compareTo(longest) < 0 ? wait : longest);
  }
}
