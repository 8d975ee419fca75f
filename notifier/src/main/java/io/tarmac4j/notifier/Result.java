package io.tarmac4j.notifier;

import java.time.Duration;

/** What becomes of an event that a reaction was given. */
sealed interface Result {
  /** It is dealt with. */
  record Done() implements Result {}

  /** It comes again after a delay. */
  record Later(Duration delay, History history) implements Result {}

  /** It is a dead letter. */
  record GivenUp(String reason) implements Result {}

  /** How often an event has met an outage, and how often any other fault. */
  record History(int outages, int faults) {}
}
