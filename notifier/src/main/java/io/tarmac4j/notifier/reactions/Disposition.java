package io.tarmac4j.notifier.reactions;

import java.time.Duration;

/** What becomes of an event that a reaction was given. */
sealed interface Disposition {
  /** It is dealt with. */
  record Done() implements Disposition {}

  /** It comes again after a delay. */
  record Later(Duration delay, History history) implements Disposition {}

  /** It is a dead letter. */
  record GivenUp(String reason) implements Disposition {}

  /** How often an event has met an outage, and how often any other fault. */
  record History(int outages, int faults) {}
}
