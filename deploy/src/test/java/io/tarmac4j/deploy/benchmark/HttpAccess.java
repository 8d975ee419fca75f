package io.tarmac4j.deploy.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One private repository on a loopback port, by {@code git http-backend}. Unlike the tests' server
 * it streams its answers, as a real one does, and it counts what it is asked.
 */
final class HttpAccess implements RemoteAccess {
  private static final String USER = "bot";
  private static final String TOKEN = "benchmark-token";

  private static final String LOGIN =
      "Basic " + Base64.getEncoder().encodeToString((USER + ":" + TOKEN).getBytes(UTF_8));

  static {
    // Otherwise each small answer waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final Shell shell;
  private final Path repository;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<InetSocketAddress> clients = ConcurrentHashMap.newKeySet();
  private final AtomicInteger requests = new AtomicInteger();

  HttpAccess(Shell shell, Path repository) throws IOException {
    this.shell = shell;
    this.repository = repository;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/" + repository.getFileName() + "/", this::handle);
    server.start();
  }

  @Override
  public String gitUrl() {
    return url(USER + ":" + TOKEN + "@");
  }

  @Override
  public List<String> keys() {
    return List.of("url = " + url(""), "git_user = " + USER, "git_token = " + TOKEN);
  }

  private String url(String login) {
    return "http://%s127.0.0.1:%d/%s"
        .formatted(login, server.getAddress().getPort(), repository.getFileName());
  }

  /** A connection is known by its client's port. Requests that got a 401 count too. */
  @Override
  public Traffic takeTraffic() {
    var traffic = new Traffic(clients.size(), requests.getAndSet(0));
    clients.clear();
    return traffic;
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      clients.add(exchange.getRemoteAddress());
      requests.incrementAndGet();
      byte[] body = exchange.getRequestBody().readAllBytes();
      if (!header(exchange, "Authorization").equals(LOGIN)) {
        exchange.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"git\"");
        exchange.sendResponseHeaders(401, -1);
        return;
      }
      Process backend = backend(exchange, body.length).start();
      try (InputStream answer = backend.getInputStream()) {
        try (OutputStream request = backend.getOutputStream()) {
          request.write(body);
        }
        relay(answer, exchange);
      }
    }
  }

  private ProcessBuilder backend(HttpExchange exchange, int length) {
    ProcessBuilder backend = shell.gitCommand(repository, "http-backend");
    Map<String, String> cgi = backend.environment();
    cgi.keySet().removeIf(name -> name.startsWith("GIT_TRACE"));
    cgi.put("GIT_PROJECT_ROOT", repository.resolve("..").normalize().toString());
    cgi.put("GIT_HTTP_EXPORT_ALL", "1");
    cgi.put("PATH_INFO", exchange.getRequestURI().getPath());
    cgi.put("QUERY_STRING", Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), ""));
    cgi.put("REQUEST_METHOD", exchange.getRequestMethod());
    cgi.put("REMOTE_USER", USER);
    cgi.put("CONTENT_TYPE", header(exchange, "Content-Type"));
    cgi.put("CONTENT_LENGTH", Integer.toString(length));
    cgi.put("HTTP_CONTENT_ENCODING", header(exchange, "Content-Encoding"));
    cgi.put("HTTP_GIT_PROTOCOL", header(exchange, "Git-Protocol"));
    return backend;
  }

  private static void relay(InputStream answer, HttpExchange exchange) throws IOException {
    int status = 200;
    for (String line = readLine(answer); !line.isEmpty(); line = readLine(answer)) {
      String[] header = line.split(": ", 2);
      if (header[0].equals("Status")) {
        status = Integer.parseInt(header[1].substring(0, 3));
      } else {
        exchange.getResponseHeaders().add(header[0], header[1]);
      }
    }
    exchange.sendResponseHeaders(status, 0);
    OutputStream body = exchange.getResponseBody();
    byte[] buffer = new byte[1 << 16];
    for (int length = answer.read(buffer); length >= 0; length = answer.read(buffer)) {
      body.write(buffer, 0, length);
      body.flush();
    }
  }

  private static String readLine(InputStream stream) throws IOException {
    var line = new StringBuilder();
    for (int next = stream.read(); next >= 0 && next != '\n'; next = stream.read()) {
      line.append((char) next);
    }
    return line.toString().strip();
  }

  private static String header(HttpExchange exchange, String name) {
    return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
