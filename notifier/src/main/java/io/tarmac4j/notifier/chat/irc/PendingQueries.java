package io.tarmac4j.notifier.chat.irc;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/** The PINGs and WHOISes that the server has yet to answer. */
final class PendingQueries {

  /** What the server has said about a nick so far. */
  private record Whois(List<IrcLine> lines, CompletableFuture<List<IrcLine>> ended) {}

  private final ServerFeatures server;
  private final CompletableFuture<Boolean> disconnected;
  private final Map<String, Runnable> pings = new ConcurrentHashMap<>();
  private final Map<String, Whois> nicks = new ConcurrentHashMap<>();
  private final AtomicLong count = new AtomicLong();

  PendingQueries(ServerFeatures server, CompletableFuture<Boolean> disconnected) {
    this.server = server;
    this.disconnected = disconnected;
  }

  /** A PING to send. Its answer shows that the server has processed all earlier lines. */
  String ping(Runnable answered) {
    String token = "t" + count.incrementAndGet();
    pings.put(token, answered);
    return "PING :" + token;
  }

  /** The lines of the answer to a WHOIS, which the caller sends. */
  CompletableFuture<List<IrcLine>> whois(String nick) {
    return nicks
        .computeIfAbsent(
            server.names().fold(nick),
            any -> new Whois(new CopyOnWriteArrayList<>(), new CompletableFuture<>()))
        .ended();
  }

  void on(IrcLine line) {
    String nick = server.names().fold(line.parameter(1));
    switch (line.command()) {
      case "PONG" -> Optional.ofNullable(pings.remove(line.last())).ifPresent(Runnable::run);
      case "307", "311", "330" ->
          Optional.ofNullable(nicks.get(nick)).ifPresent(w -> w.lines().add(line));
      case "318" ->
          Optional.ofNullable(nicks.remove(nick)).ifPresent(w -> w.ended().complete(w.lines()));
      default -> {}
    }
  }

  <T> T await(CompletableFuture<T> answer, int seconds) throws IOException {
    try {
      CompletableFuture.anyOf(answer, disconnected).get(seconds, SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException("the server does not answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!answer.isDone()) {
      throw new IOException("the connection was lost");
    }
    return answer.join();
  }
}
