package io.tarmac4j.notifier.chat.irc;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** The PINGs and WHOISes that the server has yet to answer. */
final class PendingQueries {

  /** What the server has said about a nick so far. */
  private record Whois(List<IrcLine> lines, CompletableFuture<List<IrcLine>> ended) {}

  private final Map<String, CompletableFuture<Boolean>> pings = new ConcurrentHashMap<>();
  private final Map<String, Whois> nicks = new ConcurrentHashMap<>();
  private final AtomicLong count = new AtomicLong();

  /** A PING to send. Its answer shows that the server has processed all earlier lines. */
  String ping(CompletableFuture<Boolean> answered) {
    String token = "t" + count.incrementAndGet();
    pings.put(token, answered);
    return "PING :" + token;
  }

  /** The account that this person is logged in to. The caller sends the WHOIS. */
  CompletableFuture<Optional<String>> account(IrcUser person) {
    return nicks
        .computeIfAbsent(
            IrcText.fold(person.nick()),
            nick -> new Whois(new CopyOnWriteArrayList<>(), new CompletableFuture<>()))
        .ended()
        .thenApply(lines -> accountIn(lines, person));
  }

  void on(IrcLine line) {
    String nick = IrcText.fold(line.parameter(1));
    switch (line.command()) {
      case "PONG" ->
          Optional.ofNullable(pings.remove(line.last())).ifPresent(p -> p.complete(true));
      case "311", "330" -> Optional.ofNullable(nicks.get(nick)).ifPresent(w -> w.lines().add(line));
      case "318" ->
          Optional.ofNullable(nicks.remove(nick)).ifPresent(w -> w.ended().complete(w.lines()));
      // Someone else may take the nick now, so the answer cannot be trusted.
      case "NICK", "QUIT" ->
          Optional.ofNullable(nicks.remove(IrcText.fold(line.sender().nick())))
              .ifPresent(whois -> whois.ended().complete(List.of()));
      default -> {}
    }
  }

  private static Optional<String> accountIn(List<IrcLine> lines, IrcUser person) {
    boolean samePerson = false;
    for (IrcLine line : lines) {
      if (line.command().equals("311")) {
        samePerson =
            line.parameter(2).equals(person.user()) && line.parameter(3).equals(person.host());
      } else if (samePerson) {
        return Optional.of(line.parameter(2));
      }
    }
    return Optional.empty();
  }
}
