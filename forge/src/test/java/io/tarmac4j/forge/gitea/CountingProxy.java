package io.tarmac4j.forge.gitea;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Stands between the bot and a shared server, to count one test's requests and to fail them. */
final class CountingProxy implements AutoCloseable {
  private static final Set<String> PER_CONNECTION =
      Set.of("connection", "content-length", "expect", "host", "transfer-encoding", "upgrade");
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final AtomicInteger apiRequests = new AtomicInteger();

  /** How many requests of each kind there were, Git's included. */
  final Map<String, Integer> kinds = new ConcurrentSkipListMap<>();

  final AtomicBoolean down = new AtomicBoolean();
  final AtomicBoolean loseNextPushAnswer = new AtomicBoolean();

  /** The end of a path that gets 403. */
  volatile @Nullable String refused;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  CountingProxy(String upstream) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", exchange -> forward(exchange, upstream));
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private void forward(HttpExchange exchange, String upstream) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      // On a kept connection, this server's separate writes would each wait for a delayed ACK.
      exchange.getResponseHeaders().set("Connection", "close");
      if (exchange.getRequestURI().getPath().startsWith("/api/")) {
        apiRequests.incrementAndGet();
      }
      kinds.merge(kind(exchange), 1, Integer::sum);
      if (down.get()) {
        exchange.sendResponseHeaders(500, -1);
        return;
      }
      if (refused != null && exchange.getRequestURI().getPath().endsWith(refused)) {
        exchange.sendResponseHeaders(403, -1);
        return;
      }
      var request =
          HttpRequest.newBuilder(URI.create(upstream + exchange.getRequestURI()))
              .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
      copy(exchange.getRequestHeaders(), request::header);
      var response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
      if (exchange.getRequestURI().getPath().endsWith("/git-receive-pack")
          && loseNextPushAnswer.getAndSet(false)) {
        exchange.sendResponseHeaders(503, -1);
        return;
      }
      copy(response.headers().map(), exchange.getResponseHeaders()::add);
      int length = response.body().length;
      exchange.sendResponseHeaders(response.statusCode(), length == 0 ? -1 : length);
      exchange.getResponseBody().write(response.body());
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private static String kind(HttpExchange exchange) {
    String path = exchange.getRequestURI().getPath();
    return exchange.getRequestMethod()
        + " "
        + path.replaceFirst("^/api/v1(/repos/[^/]+/[^/]+)?|^.*\\.git", "")
            .replaceAll("/(\\d+|\\p{XDigit}{40})\\b", "/N");
  }

  private static void copy(Map<String, List<String>> headers, BiConsumer<String, String> to) {
    headers.forEach(
        (name, values) -> {
          if (!PER_CONNECTION.contains(name.toLowerCase(Locale.ROOT))) {
            values.forEach(value -> to.accept(name, value));
          }
        });
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
