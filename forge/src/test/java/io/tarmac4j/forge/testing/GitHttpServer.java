package io.tarmac4j.forge.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Git's smart HTTP on a loopback port, by {@code git http-backend}. Hooks run.
 *
 * <pre>{@code
 * try (var server = GitHttpServer.start()) {
 *   String url = server.serve("~ada/widget/+git/widget", remote);
 *   server.requireLogin(url, "bot", "token");
 *   server.failNext(2);
 * }
 * }</pre>
 */
public final class GitHttpServer implements AutoCloseable {
  /** A request that came; {@code login} is the "user:password" that it carried, if any. */
  public record Seen(String method, String path, @Nullable String login) {}

  private static final Pattern GIT_PATH =
      Pattern.compile("(.*?)/*(/(?:info/refs|git-upload-pack|git-receive-pack))");
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  static {
    // Otherwise each small answer waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, Path> repositories = new ConcurrentHashMap<>();
  private final Map<String, String> readLogins = new ConcurrentHashMap<>();
  private final Map<String, String> pushLogins = new ConcurrentHashMap<>();
  private final Map<String, String> redirects = new ConcurrentHashMap<>();
  private final List<Seen> seen = new CopyOnWriteArrayList<>();
  private final AtomicInteger failures = new AtomicInteger();
  private final AtomicInteger sent = new AtomicInteger();
  private final AtomicInteger lostAnswers = new AtomicInteger();

  private volatile boolean mislabel;

  private GitHttpServer(HttpServer server) {
    this.server = server;
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  public static GitHttpServer start() {
    try {
      return new GitHttpServer(HttpServer.create(LOOPBACK, 0));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same over TLS. */
  public static GitHttpServer start(SSLContext tls) throws IOException {
    var server = HttpsServer.create(LOOPBACK, 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    return new GitHttpServer(server);
  }

  /** The root, without a last slash. */
  public String url() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return scheme + "://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Serves a repository under a name, which may have slashes, and returns its URL. */
  public String serve(String name, TestRemote remote) {
    String url = url() + "/" + name;
    repositories.put(url, remote.path());
    return url;
  }

  /** Makes the repository at this URL private. */
  public void requireLogin(String url, String user, String password) {
    readLogins.put(url, user + ":" + password);
    requireLoginToPush(url, user, password);
  }

  /** Lets anyone read the repository at this URL, and only this login push. */
  public void requireLoginToPush(String url, String user, String password) {
    pushLogins.put(url, user + ":" + password);
  }

  /** Sends those who ask for a name to another URL, and returns the name's own URL. */
  public String redirect(String name, String to) {
    redirects.put(url() + "/" + name, to);
    return url() + "/" + name;
  }

  /** Answers the next few requests with 503. */
  public void failNext(int requests) {
    failures.set(requests);
  }

  /** Answers every request with 503, or stops doing so. */
  public void unavailable(boolean down) {
    failNext(down ? Integer.MAX_VALUE : 0);
  }

  /** Carries out the next push, but answers it with 503. */
  public void loseNextPushAnswer() {
    lostAnswers.set(1);
  }

  /** Labels answers to fetches {@code text/html}, as Launchpad's server does in protocol 2. */
  public void mislabelAnswers() {
    mislabel = true;
  }

  /** Every request so far, oldest first. */
  public List<Seen> requests() {
    return List.copyOf(seen);
  }

  /** How much git has answered so far. */
  public int bytesSent() {
    return sent.get();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      String path = exchange.getRequestURI().getPath();
      String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
      String login = login(header(exchange, "Authorization"));
      seen.add(new Seen(exchange.getRequestMethod(), path, login));
      var parts = GIT_PATH.matcher(path);
      String url = parts.matches() ? url() + parts.group(1) : "";
      String needed = ((path + query).endsWith("receive-pack") ? pushLogins : readLogins).get(url);
      if (take(failures)) {
        exchange.sendResponseHeaders(503, -1);
      } else if (needed != null && !needed.equals(login)) {
        exchange.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"git\"");
        exchange.sendResponseHeaders(401, -1);
      } else if (redirects.containsKey(url)) {
        String location = redirects.get(url) + parts.group(2) + "?" + query;
        exchange.getResponseHeaders().add("Location", location);
        exchange.sendResponseHeaders(302, -1);
      } else if (!repositories.containsKey(url)) {
        exchange.sendResponseHeaders(404, -1);
      } else {
        var answer =
            GitBackend.answer(
                repositories.get(url),
                exchange.getRequestMethod(),
                parts.group(2),
                query,
                name -> header(exchange, name),
                body);
        if (path.endsWith("receive-pack") && take(lostAnswers)) {
          exchange.sendResponseHeaders(503, -1);
        } else {
          sent.addAndGet(answer.body().length);
          relay(answer, exchange);
        }
      }
    }
  }

  private void relay(GitBackend answer, HttpExchange exchange) throws IOException {
    answer.headers().forEach(exchange.getResponseHeaders()::add);
    if (mislabel
        && header(exchange, "Git-Protocol").contains("version=2")
        && exchange.getRequestMethod().equals("POST")) {
      exchange.getResponseHeaders().set("Content-Type", "text/html");
    }
    int length = answer.body().length;
    exchange.sendResponseHeaders(answer.status(), length == 0 ? -1 : length);
    exchange.getResponseBody().write(answer.body());
  }

  private static boolean take(AtomicInteger counter) {
    return counter.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
  }

  private static String header(HttpExchange exchange, String name) {
    return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
  }

  private static @Nullable String login(String authorization) {
    return authorization.startsWith("Basic ")
        ? new String(Base64.getDecoder().decode(authorization.substring(6)), UTF_8)
        : null;
  }
}
