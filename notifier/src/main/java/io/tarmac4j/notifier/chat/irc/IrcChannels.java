package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.notifier.chat.irc.SendQueue.Outgoing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Keeps one session in the configured channels, and speaks there. */
final class IrcChannels {
  private static final int JOINS_PER_LINE = 5;

  private final IrcSettings settings;
  private final ServerFeatures server;
  private final SendQueue queue;
  private final PendingQueries queries;
  private final List<ChannelMembership> channels;
  private CompletableFuture<Boolean> allAnswered = CompletableFuture.completedFuture(true);

  IrcChannels(
      IrcSettings settings, ServerFeatures server, SendQueue queue, PendingQueries queries) {
    this.settings = settings;
    this.server = server;
    this.queue = queue;
    this.queries = queries;
    // In a JOIN, the channels that have keys come first.
    channels =
        settings.channels().keySet().stream()
            .sorted(Comparator.comparing(name -> key(name).isEmpty()))
            .map(name -> new ChannelMembership(settings, name, server))
            .toList();
  }

  /**
   * Joins the channels that are due, and completes when the server has answered every join so far.
   */
  synchronized CompletableFuture<Boolean> join(boolean together) {
    var due = channels.stream().filter(ChannelMembership::isDueToJoin).toList();

    int step = together ? JOINS_PER_LINE : 1;
    for (int i = 0; i < due.size(); i += step) {
      var some = due.subList(i, Math.min(due.size(), i + step));
      var names = some.stream().map(ChannelMembership::name).toList();
      String keys =
          names.stream().map(this::key).filter(k -> !k.isEmpty()).collect(Collectors.joining(","));
      var answered = new CompletableFuture<Boolean>();
      allAnswered = allAnswered.thenCompose(any -> answered);
      String join = "JOIN " + String.join(",", names) + " " + keys;
      if (together) {
        queue.protocol(join.strip(), endOfHistory(some, answered));
      } else {
        queue.retry(join.strip(), endOfHistory(some, answered));
      }
    }
    return allAnswered.copy();
  }

  /** A PING whose answer comes after any history that a join replays. */
  private String endOfHistory(List<ChannelMembership> some, CompletableFuture<Boolean> answered) {
    some.forEach(ChannelMembership::joinBegan);
    return queries.ping(
        () -> {
          some.forEach(ChannelMembership::joinEnded);
          answered.complete(true);
        });
  }

  synchronized void on(IrcLine line) {
    for (ChannelMembership channel : channels) {
      boolean wasJoined = channel.isJoined();
      channel.on(line);
      if (!wasJoined && channel.isJoined() && !channel.isJoining()) {
        // The server joined the bot unasked, or late.
        queue.protocol(endOfHistory(List.of(channel), new CompletableFuture<>()));
      }
    }
  }

  Optional<ChannelMembership> find(String name) {
    return channels.stream().filter(channel -> server.same(channel.name(), name)).findFirst();
  }

  List<String> problems() {
    return channels.stream().flatMap(channel -> channel.whyCannotSpeak().stream()).toList();
  }

  /** Returns once the server has taken all the lines, without colours if it must. */
  void announce(String name, List<String> lines) throws IOException {
    var channel = find(name).orElseThrow(() -> new IllegalArgumentException("no channel " + name));
    Optional<String> whyCannotSpeak = channel.whyCannotSpeak();
    if (whyCannotSpeak.isPresent()) {
      throw new IOException(whyCannotSpeak.get());
    }
    List<String> plain = lines.stream().map(IrcText::withoutStyle).toList();
    List<String> first = channel.refusesColors() ? plain : lines;
    if (say(channel, first)) {
      return;
    } else if (!first.equals(plain) && channel.isJoined() && say(channel, plain)) {
      channel.takesPlainText();
      return;
    }
    throw new IOException(channel.whyCannotSpeak().orElse("a message to " + name + " was refused"));
  }

  private boolean say(ChannelMembership channel, List<String> lines) throws IOException {
    int refusals = channel.refusals();
    say(channel.name(), lines, () -> channel.writing(1, () -> {}));
    return channel.refusals() == refusals;
  }

  /** Returns once the server has read the lines. */
  void say(String recipient, List<String> lines, Runnable onWrite) throws IOException {
    var commands = new ArrayList<Outgoing>();
    lines.forEach(
        it -> commands.add(new Outgoing(List.of(IrcText.privmsg(recipient, it)), onWrite)));
    var confirmed = new CompletableFuture<Boolean>();
    commands.add(Outgoing.of(queries.ping(() -> confirmed.complete(true))));
    queue.announce(commands);
    queries.await(confirmed, 300);
  }

  /**
   * Sends the PRIVMSG commands of one reply. In a channel each text begins with {@code nick: }, and
   * goes to that nick if the channel does not take it.
   *
   * @return false if too many replies are waiting
   */
  boolean reply(List<String> commands) {
    var channel = find(commands.get(0).split(" ", 3)[1]).orElse(null);
    if (channel == null) {
      return queue.reply(new Outgoing(commands, () -> {}));
    }
    var privately =
        new Outgoing(
            commands.stream().map(c -> c.replaceFirst("\\S+ :(\\S+): ", "$1 :")).toList(),
            () -> {});
    Runnable onWrite = () -> channel.writing(commands.size(), () -> queue.reply(privately));
    return queue.reply(channel.isJoined() ? new Outgoing(commands, onWrite) : privately);
  }

  private String key(String name) {
    return settings.channels().getOrDefault(name, "");
  }
}
