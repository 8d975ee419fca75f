package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.notifier.chat.TextStyle;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bot's state in one channel: whether it is there, and whether it can speak. */
final class ChannelMembership {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelMembership.class);
  private static final Duration MUTED_FOR = Duration.ofSeconds(30);
  private static final int REMEMBERED_LINES = 32;

  private final String nick;
  private final String name;
  private final ServerFeatures server;
  private final Backoff rejoin;
  private final Deque<Runnable> onRefusal = new ArrayDeque<>();
  private boolean joined;
  private boolean joining;
  private Instant joinedAt = Instant.MIN;
  private String whyAbsent = "not joined yet";
  private Instant nextJoin = Instant.MIN;
  private int joinAttempts;
  private Instant mutedUntil = Instant.MIN;
  private String whyMuted = "";
  private int refusals;
  private boolean refusesColors;

  ChannelMembership(IrcSettings settings, String name, ServerFeatures server) {
    this.rejoin = new Backoff(settings.pace(), Duration.ofMinutes(2));
    this.nick = settings.nick();
    this.name = name;
    this.server = server;
  }

  String name() {
    return name;
  }

  /** The delay grows, so that a bot that is kicked does not keep rushing back. */
  synchronized boolean isDueToJoin() {
    return !joined && !joining && !Instant.now().isBefore(nextJoin);
  }

  /** Until {@link #joinEnded}, the server may be replaying the channel's history. */
  synchronized void joinBegan() {
    joining = true;
    nextJoin = Instant.now().plus(rejoin.delay(++joinAttempts));
  }

  synchronized void joinEnded() {
    joining = false;
  }

  synchronized boolean isJoining() {
    return joining;
  }

  synchronized boolean isJoined() {
    return joined;
  }

  /** Whether a message in this channel was said after the bot joined. */
  synchronized boolean isLive(IrcLine message) {
    boolean marksHistory = server.has("batch") && server.has("server-time");
    return joined && !message.isReplay(joinedAt) && (marksHistory || !joining);
  }

  /** Follows what the server says about this channel. */
  synchronized void on(IrcLine line) {
    String command = line.command();
    if (command.equals("900")) {
      // The channel may admit, or hear, only those who are logged in.
      nextJoin = Instant.MIN;
      mutedUntil = Instant.MIN;
    }
    boolean isError = command.matches("4\\d\\d");
    if (!server.same(name, line.parameter(isError || command.equals("INVITE") ? 1 : 0))) {
      return;
    }
    boolean isOwn = server.same(line.sender().nick(), nick);
    if (isError) {
      refused(TextStyle.oneLine(line.last()));
    } else if (command.equals("JOIN") && isOwn) {
      joined = true;
      joinedAt = line.time().orElse(Instant.MIN);
      whyAbsent = "";
      mutedUntil = Instant.MIN;
      LOG.info("IRC: joined {}", name);
    } else if (command.equals("PART") && isOwn) {
      left("removed by the server");
    } else if (command.equals("KICK") && server.same(line.parameter(1), nick)) {
      left("kicked by " + line.sender().nick());
    } else if (command.equals("MODE")) {
      mutedUntil = Instant.MIN;
      refusesColors = false;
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
      // An error does not say which line it is about. The refused ones are the latest.
      Optional.ofNullable(onRefusal.pollLast()).ifPresent(Runnable::run);
    } else {
      left(why);
    }
  }

  /** Notes that lines are being written, and what to run, once, if the server refuses them. */
  synchronized void writing(int lines, Runnable ifRefused) {
    for (int i = 1; i < lines; i++) {
      onRefusal.add(() -> {});
    }
    onRefusal.add(ifRefused);
    while (onRefusal.size() > REMEMBERED_LINES) {
      onRefusal.remove();
    }
  }

  /** Grows whenever a message may have been lost. */
  synchronized int refusals() {
    return refusals;
  }

  synchronized boolean refusesColors() {
    return refusesColors;
  }

  /** Notes that the channel took the plain form of lines that it had refused. */
  synchronized void takesPlainText() {
    refusesColors = true;
    mutedUntil = Instant.MIN;
  }

  /** Why a message sent now would not arrive. */
  synchronized Optional<String> whyCannotSpeak() {
    if (joined && !Instant.now().isBefore(mutedUntil)) {
      return Optional.empty();
    }
    return Optional.of("cannot speak in " + name + ": " + (joined ? whyMuted : whyAbsent));
  }
}
