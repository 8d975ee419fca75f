package io.tarmac4j.deploy.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tarmac4j.forge.gitea.GiteaFixture;
import io.tarmac4j.forge.gitea.GiteaServer;
import io.tarmac4j.model.CommitCheck.State;
import io.tarmac4j.model.messages.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A CI that Gitea's push webhook starts, and that posts the statuses "build" and "test". The second
 * fails if a file's name begins with "broken". It obeys "[skip ci]", and records trunk's moves.
 */
final class StatusCi implements AutoCloseable {
  /** A push to trunk. */
  record Move(String from, String to) {}

  final List<Move> moves = new CopyOnWriteArrayList<>();
  final AtomicInteger running = new AtomicInteger();

  private final GiteaFixture gitea;
  private final HttpServer hook;
  private final Set<Map<String, String>> passed = ConcurrentHashMap.newKeySet();
  private final List<CompletableFuture<Void>> runs = new CopyOnWriteArrayList<>();
  private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);

  StatusCi(GiteaFixture gitea) throws IOException {
    this.gitea = gitea;
    hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.createContext("/", this::pushed);
    hook.start();
    var where =
        Map.of("url", "http://127.0.0.1:" + hook.getAddress().getPort(), "content_type", "json");
    gitea.call(
        GiteaServer.OWNER,
        "POST",
        "/hooks",
        Map.of("type", "gitea", "active", true, "events", List.of("push"), "config", where));
  }

  /** Builds that start from now on stay pending until {@link #release}. */
  void hold() {
    gate = new CompletableFuture<>();
  }

  void release() {
    gate.complete(null);
  }

  /** How many builds it has run. Throws if one of them went wrong. */
  int builds() {
    runs.forEach(CompletableFuture::join);
    return runs.size();
  }

  boolean hasPassedTheTreeOf(String commit) {
    return passed.contains(files(commit));
  }

  private void pushed(HttpExchange exchange) throws IOException {
    try (exchange) {
      JsonNode push = Json.mapper().readTree(exchange.getRequestBody());
      String ref = push.path("ref").asText();
      String commit = push.path("after").asText();
      if (ref.equals("refs/heads/main")) {
        moves.add(new Move(push.path("before").asText(), commit));
      } else if (ref.startsWith("refs/heads/tarmac/")
          && !commit.matches("0+")
          && !push.at("/head_commit/message").asText().contains("[skip ci]")) {
        var held = gate;
        runs.add(
            CompletableFuture.runAsync(() -> start(commit))
                .thenCombine(held, (started, released) -> commit)
                .thenAcceptAsync(this::finish));
      }
      exchange.sendResponseHeaders(204, -1);
    }
  }

  private void start(String commit) {
    gitea.postCheck(commit, "build", State.SUCCESS);
    gitea.postCheck(commit, "test", State.PENDING);
    running.incrementAndGet();
  }

  private void finish(String commit) {
    Map<String, String> files = files(commit);
    boolean good = files.keySet().stream().noneMatch(name -> name.startsWith("broken"));
    if (good) {
      passed.add(files);
    }
    running.decrementAndGet();
    gitea.postCheck(commit, "test", good ? State.SUCCESS : State.FAILURE);
  }

  /** The blob of each file; all are at the root. */
  private Map<String, String> files(String commit) {
    var files = new TreeMap<String, String>();
    gitea
        .get("/git/trees/" + commit + "?per_page=1000")
        .path("tree")
        .forEach(file -> files.put(file.path("path").asText(), file.path("sha").asText()));
    return files;
  }

  @Override
  public void close() {
    hook.stop(0);
  }
}
