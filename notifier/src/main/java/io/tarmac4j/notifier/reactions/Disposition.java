package io.tarmac4j.notifier.reactions;

import java.time.Duration;

/** What to do with an event after a reaction has tried it. */
sealed interface Disposition {
  /** Acknowledge it. */
  record Done() implements Disposition {}

  /** Deliver it again after a delay. */
  record Retry(Duration delay, FailureCounts failures) implements Disposition {}

  /** Give up on it. */
  record DeadLetter(String reason) implements Disposition {}

  /** How often an event has failed because of an outage, and how often for any other reason. */
  record FailureCounts(int outages, int faults) {}
}
