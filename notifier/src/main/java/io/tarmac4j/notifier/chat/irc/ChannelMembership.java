package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.concurrent.Backoff;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the bot in one channel, and knows whether it can speak there. */
final class ChannelMembership {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelMembership.class);
  private static final Duration MUTED_FOR = Duration.ofSeconds(30);

  private final String name;
  private final String key;
  private final Consumer<String> send;
  private final Backoff rejoin;
  private boolean joined;
  private String whyAbsent = "not joined yet";
  private Instant nextJoin = Instant.MIN;
  private int joinAttempts;
  private Instant mutedUntil = Instant.MIN;
  private String whyMuted = "";
  private int refusals;

  ChannelMembership(String name, String key, Duration firstDelay, Consumer<String> send) {
    this.rejoin = new Backoff(firstDelay, Duration.ofMinutes(2));
    this.name = name;
    this.key = key;
    this.send = send;
  }

  /** Joins when due. The delay grows, so that a bot that is kicked does not keep rushing back. */
  synchronized void join(Instant now) {
    if (!joined && !now.isBefore(nextJoin)) {
      send.accept(("JOIN " + name + " " + key).strip());
      nextJoin = now.plus(rejoin.delay(++joinAttempts));
    }
  }

  synchronized void joined() {
    joined = true;
    whyAbsent = "";
    unmute();
    LOG.info("IRC: joined {}", name);
  }

  synchronized void left(String why) {
    if (!why.equals(whyAbsent)) {
      LOG.warn("IRC: not in {}: {}", name, why);
    }
    joined = false;
    whyAbsent = why;
    refusals++;
  }

  /** Error numbers vary by server, so assume a refused message if joined, else a refused join. */
  synchronized void refused(String why, Instant now) {
    if (joined) {
      whyMuted = why;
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
  synchronized Optional<String> whyCannotSpeak(Instant now) {
    if (joined && !now.isBefore(mutedUntil)) {
      return Optional.empty();
    }
    return Optional.of("cannot speak in " + name + ": " + (joined ? whyMuted : whyAbsent));
  }
}
