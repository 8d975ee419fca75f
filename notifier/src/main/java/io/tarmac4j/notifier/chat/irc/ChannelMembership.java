package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.notifier.chat.TextStyle;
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

  private final String nick;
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

  ChannelMembership(IrcSettings settings, String name, String key, Consumer<String> send) {
    this.rejoin = new Backoff(settings.pace(), Duration.ofMinutes(2));
    this.nick = settings.nick();
    this.name = name;
    this.key = key;
    this.send = send;
  }

  /** Joins when due. The delay grows, so that a bot that is kicked does not keep rushing back. */
  synchronized void join() {
    Instant now = Instant.now();
    if (!joined && !now.isBefore(nextJoin)) {
      send.accept(("JOIN " + name + " " + key).strip());
      nextJoin = now.plus(rejoin.delay(++joinAttempts));
    }
  }

  /** Follows what the server says about this channel. */
  synchronized void on(IrcLine line) {
    String command = line.command();
    boolean isError = command.matches("4\\d\\d");
    if (!IrcText.same(name, line.parameter(isError || command.equals("INVITE") ? 1 : 0))) {
      return;
    }
    if (isError) {
      refused(TextStyle.oneLine(line.last()));
    } else if (command.equals("JOIN") && line.isFrom(nick)) {
      joined = true;
      whyAbsent = "";
      mutedUntil = Instant.MIN;
      LOG.info("IRC: joined {}", name);
    } else if (command.equals("PART") && line.isFrom(nick)) {
      left("removed by the server");
    } else if (command.equals("KICK") && IrcText.same(line.parameter(1), nick)) {
      left("kicked by " + line.sender().nick());
    } else if (command.equals("MODE")) {
      mutedUntil = Instant.MIN;
    } else if (command.equals("INVITE")) {
      nextJoin = Instant.MIN;
    }
  }

  private void left(String why) {
    if (!why.equals(whyAbsent)) {
      LOG.warn("IRC: not in {}: {}", name, why);
    }
    joined = false;
    whyAbsent = why;
    refusals++;
  }

  /** Error numbers vary by server, so assume a refused message if joined, else a refused join. */
  private void refused(String why) {
    if (joined) {
      whyMuted = why;
      mutedUntil = Instant.now().plus(MUTED_FOR);
      refusals++;
    } else {
      left(why);
    }
  }

  /** Grows whenever a message may have been lost. */
  synchronized int refusals() {
    return refusals;
  }

  /** Why a message sent now would not arrive. */
  synchronized Optional<String> whyCannotSpeak() {
    if (joined && !Instant.now().isBefore(mutedUntil)) {
      return Optional.empty();
    }
    return Optional.of("cannot speak in " + name + ": " + (joined ? whyMuted : whyAbsent));
  }
}
