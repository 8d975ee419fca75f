package io.tarmac4j.router.queue.rules;

import java.time.Duration;
import java.time.Instant;

/** Waits that double with each attempt, up to a limit. */
record RetryDelay(Duration first, Duration longest) {
  static final RetryDelay SKIP = new RetryDelay(Duration.ofMinutes(1), Duration.ofHours(1));
  static final RetryDelay OUTAGE = new RetryDelay(Duration.ofSeconds(1), Duration.ofMinutes(2));
  static final RetryDelay RED_TRUNK =
      new RetryDelay(Duration.ofSeconds(30), Duration.ofMinutes(15));

  /** When to try again after so many attempts. */
  Instant after(int attempts, Instant now) {
    var wait = first.multipliedBy(1L << Math.min(attempts - 1, 20));
    return now.plus(wait.compareTo(longest) < 0 ? wait : longest);
  }
}
