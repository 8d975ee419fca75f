package io.tarmac4j.notifier.chat.irc;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the bot in one channel, and knows whether it can be heard there. */
final class ChannelMembership {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelMembership.class);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
  private static final Duration MUTED_FOR = Duration.ofSeconds(30);

  private final String name;
  private final String key;
  private final Consumer<String> send;
  private boolean joined;
  private String absence = "not joined yet";
  private Instant nextJoin = Instant.MIN;
  private Duration wait = Duration.ofSeconds(1);
  private Instant mutedUntil = Instant.MIN;
  private String muting = "";
  private int refusals;

  ChannelMembership(String name, String key, Consumer<String> send) {
    this.name = name;
    this.key = key;
    this.send = send;
  }

  /** Joins if it is time to. The wait grows, so that the bot is in no fight with who kicks it. */
  synchronized void join(Instant now) {
    if (!joined && !now.isBefore(nextJoin)) {
      send.accept(("JOIN " + name + " " + key).strip());
      nextJoin = now.plus(wait);
      wait = wait.compareTo(LONGEST_WAIT) < 0 ? wait.multipliedBy(2) : wait;
    }
  }

  synchronized void joined() {
    joined = true;
    absence = "";
    unmute();
    LOG.info("IRC: joined {}", name);
  }

  synchronized void left(String why) {
    if (!why.equals(absence)) {
      LOG.warn("IRC: not in {}: {}", name, why);
    }
    joined = false;
    absence = why;
    refusals++;
  }

  /** Servers number their refusals differently: from outside it was a join, else a message. */
  synchronized void refused(String why, Instant now) {
    if (joined) {
      muting = why;
      mutedUntil = now.plus(MUTED_FOR);
      refusals++;
    } else {
      left(why);
    }
  }

  /** Grows whenever a message may have been lost. */
  synchronized int refusals() {
    return refusals;
  }

  synchronized void unmute() {
    mutedUntil = Instant.MIN;
  }

  synchronized void invited() {
    nextJoin = Instant.MIN;
  }

  /** Why a message sent now would not arrive. */
  synchronized Optional<String> obstacle(Instant now) {
    if (joined && !now.isBefore(mutedUntil)) {
      return Optional.empty();
    }
    return Optional.of("cannot speak in " + name + ": " + (joined ? muting : absence));
  }
}
