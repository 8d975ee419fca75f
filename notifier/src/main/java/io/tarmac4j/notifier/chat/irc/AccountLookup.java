package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.irc.SendQueue.Outgoing;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Finds the services account of a message's sender. Without {@code account-tag} that takes a WHOIS,
 * whose answer counts only if the nick cannot have changed hands since the message.
 */
final class AccountLookup {
  /**
   * What is known of a sender's login.
   *
   * @param hidden whether the network has accounts, but does not tell their names
   */
  record Login(@Nullable String account, boolean hidden) {
    String whyNoAccount() {
      return hidden
          ? "this network does not tell accounts, so the bot needs lander_masks"
          : "you are not logged in to services";
    }
  }

  private final String botNick;
  private final ServerFeatures server;
  private final SendQueue queue;
  private final PendingQueries queries;
  private final String session = UUID.randomUUID() + "/";

  /** For each nick, the number of the line at which the bot last lost sight of its holder. */
  private final Map<String, Long> lostAt = Caches.recent();

  private volatile long lineNumber;

  AccountLookup(String botNick, ServerFeatures server, SendQueue queue, PendingQueries queries) {
    this.botNick = botNick;
    this.server = server;
    this.queue = queue;
    this.queries = queries;
  }

  synchronized void on(IrcLine line) {
    lineNumber++;
    switch (line.command()) {
      case "NICK", "QUIT", "PART" -> lose(line.sender().nick());
      case "KICK" -> lose(line.parameter(1));
      default -> {}
    }
  }

  /** The {@link ChatMessage#id} of the latest line. */
  String messageId() {
    return session + lineNumber;
  }

  Login of(ChatMessage message) throws IOException {
    if (!message.id().startsWith(session)) {
      throw new IOException("the connection was lost");
    } else if (server.has("account-tag")) {
      return new Login(message.sender().account(), false);
    }
    var person = IrcUser.of(message.sender());
    List<IrcLine> answer = whois(person.nick());
    long saidAt = Long.parseLong(message.id().substring(session.length()));
    if (wasLost(person.nick(), saidAt) || wasLost(botNick, saidAt)) {
      throw new IOException("you changed your nick or left before I could ask the server");
    }
    boolean samePerson =
        answer.stream()
            .filter(line -> line.command().equals("311"))
            .anyMatch(
                it ->
                    it.parameter(2).equals(person.user()) && it.parameter(3).equals(person.host()));
    return samePerson ? login(answer) : new Login(null, false);
  }

  /** Whether the server says that the bot itself is logged in. */
  boolean isBotLoggedIn() throws IOException {
    return whois(botNick).stream().anyMatch(line -> line.command().matches("307|330"));
  }

  private List<IrcLine> whois(String nick) throws IOException {
    var answer = queries.whois(nick);
    if (!queue.reply(Outgoing.of("WHOIS " + nick))) {
      throw new IOException("too many commands are waiting");
    }
    return queries.await(answer, 60);
  }

  private Login login(List<IrcLine> whois) {
    for (IrcLine line : whois) {
      if (line.command().equals("330")) {
        return new Login(line.parameter(2), false);
      }
    }
    boolean identified = whois.stream().anyMatch(line -> line.command().equals("307"));
    return new Login(null, identified || server.token("NETWORK").equalsIgnoreCase("OFTC"));
  }

  private void lose(String nick) {
    lostAt.put(server.names().fold(nick), lineNumber);
  }

  private boolean wasLost(String nick, long since) {
    return lostAt.getOrDefault(server.names().fold(nick), 0L) > since;
  }
}
