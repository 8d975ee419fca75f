package io.tarmac4j.notifier.chat;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;

/** Allows each person a burst and then a steady rate. Changing their name does not reset it. */
final class RateLimit {
  private final Map<String, Instant> refilledAt = new HashMap<>();
  private final int burst;
  private final Duration interval;
  private final InstantSource clock;

  RateLimit(int burst, Duration interval, InstantSource clock) {
    this.burst = burst;
    this.interval = interval;
    this.clock = clock;
  }

  synchronized boolean allows(ChatUser sender) {
    Instant now = clock.instant();
    refilledAt.values().removeIf(now::isAfter);
    Instant next = refilledAt.getOrDefault(sender.id(), now).plus(interval);
    if (next.isAfter(now.plus(interval.multipliedBy(burst)))) {
      return false;
    }
    refilledAt.put(sender.id(), next);
    return true;
  }
}
