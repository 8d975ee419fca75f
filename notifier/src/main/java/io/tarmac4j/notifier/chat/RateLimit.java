package io.tarmac4j.notifier.chat;

import io.tarmac4j.notifier.chat.irc.IrcUser;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;

/** Allows each person a burst and then a steady rate. A change of nick makes no new person. */
final class RateLimit {
  private final Map<String, Instant> paidUntil = new HashMap<>();
  private final int burst;
  private final Duration interval;
  private final InstantSource clock;

  RateLimit(int burst, Duration interval, InstantSource clock) {
    this.burst = burst;
    this.interval = interval;
    this.clock = clock;
  }

  synchronized boolean allows(IrcUser sender) {
    Instant now = clock.instant();
    paidUntil.values().removeIf(now::isAfter);
    Instant next = paidUntil.getOrDefault(sender.origin(), now).plus(interval);
    if (next.isAfter(now.plus(interval.multipliedBy(burst)))) {
      return false;
    }
    paidUntil.put(sender.origin(), next);
    return true;
  }
}
