package io.tarmac4j.forge.launchpad.fake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Launchpad on a loopback port.
 *
 * <pre>
 * var devs = launchpad.team("devs").add(launchpad.bot(), bo);
 * var trunk = launchpad.project("widget").repository(devs, trunkDir);
 * var fork = launchpad.project("widget").repository(ada, forkDir);
 * var fix = fork.propose("fix", trunk, ada).message("Fix the parser").approve(bo);
 * </pre>
 */
public final class FakeLaunchpad implements AutoCloseable {
  static {
    // Without it each answer waits 40 ms for a delayed acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Site site;
  private final OAuth oauth = new OAuth();
  private final Pages pages = new Pages();
  private final Faults faults = new Faults();
  private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
  private final AtomicLong bytesSent = new AtomicLong();

  public FakeLaunchpad() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    site = new Site("http://127.0.0.1:" + server.getAddress().getPort());
    site.add(new Lookups(site, "+git"));
    site.add(new Lookups(site, "people"));
    site.add(new Ubuntu(site));
    site.add(new Plain(site, "ubuntu/+source/widget", "distribution_source_package", Map.of()));
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
  }

  public String apiRoot() {
    return site.api;
  }

  public String webRoot() {
    return site.web;
  }

  /** The lines of [Tarmac] that lead here. */
  public String settings() {
    return "launchpad_api = " + site.api + "\nlaunchpad_web = " + site.web + "\n";
  }

  /** The account that {@link #writeCredentials} logs in as. */
  public FakePerson bot() {
    return person("lander");
  }

  /** Writes launchpadlib's file with a new token. Every secret made here starts with "s3cr3t". */
  public Path writeCredentials(Path file) throws IOException {
    OAuth.Token token = oauth.issue("System-wide: Ubuntu (build host)", bot());
    Files.createDirectories(file.getParent());
    Files.writeString(
        file,
        "[1]\nconsumer_key = %s\nconsumer_secret = \naccess_token = %s\naccess_secret = %s\n\n"
            .formatted(token.consumer, token.key, token.secret));
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
  }

  public void expireCredentials() {
    oauth.expireAll();
  }

  /** Opens the address that authentication printed, as the bot's account, and allows it. */
  public void grant(String address) {
    oauth.review(address, bot());
  }

  public void refuse(String address) {
    oauth.review(address, null);
  }

  public FakePerson person(String name) {
    return site.findOrAdd("~" + name, FakePerson.class, () -> new FakePerson(site, name, false));
  }

  public FakePerson team(String name) {
    return site.findOrAdd("~" + name, FakePerson.class, () -> new FakePerson(site, name, true));
  }

  public FakeProject project(String name) {
    return site.findOrAdd(name, FakeProject.class, () -> new FakeProject(site, name));
  }

  public FakeBug bug(int number) {
    return site.findOrAdd("bugs/" + number, FakeBug.class, () -> new FakeBug(site, number));
  }

  public FakeRecipe recipe(FakePerson owner, String name) {
    return site.add(new FakeRecipe(owner, name));
  }

  /** Cuts pages at this size, whatever the client asks for. */
  public void pageSize(int size) {
    pages.largest = size;
  }

  public Faults faults() {
    return faults;
  }

  /** The requests received since this was last called. */
  public List<Call> takeCalls() {
    var taken = new ArrayList<Call>();
    for (Call call = calls.poll(); call != null; call = calls.poll()) {
      taken.add(call);
    }
    return taken;
  }

  /** The size of all answers so far. */
  public long bytesSent() {
    return bytesSent.get();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Call call = Call.read(exchange);
      calls.add(call);
      Answer answer = faults.apply(call, () -> answer(call));
      byte[] body = answer.body().getBytes(UTF_8);
      bytesSent.addAndGet(body.length);
      answer.headers().forEach(exchange.getResponseHeaders()::add);
      exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private synchronized Answer answer(Call call) {
    String[] parts = call.path().split("/", 3);
    try {
      return switch (parts.length == 3 ? parts[1] : "") {
        case "devel" -> new WebService(site, oauth, pages).answer(call, parts[2]);
        case "web" -> oauth.exchange(call, parts[2]);
        default -> Answer.text(404, "Not found");
      };
    } catch (Refusal refusal) {
      return Answer.text(refusal.status, refusal.getMessage());
    } catch (RuntimeException fault) {
      return Answer.text(500, fault.toString());
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
