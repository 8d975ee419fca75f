package io.tarmac4j.forge.standin;

import io.tarmac4j.forge.standin.HostedPull.Kind;
import io.tarmac4j.forge.standin.HostedRepositories.Push;
import io.tarmac4j.forge.testing.PullFixture;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The state of a hosted forge that has one repository, and the changes that every such forge makes
 * alike. A subclass adds its routes and overrides what differs. The object is its own lock.
 */
public abstract class StandIn implements AutoCloseable {
  public static final String BOT = "tarmac-bot";
  public static final Map<String, String> NAMES =
      Map.of(
          PullFixture.AUTHOR,
          "Ada Lovelace",
          PullFixture.LANDER,
          "Grace Hopper",
          PullFixture.WRITER,
          "Alan Turing",
          PullFixture.STRANGER,
          "Sam Stranger",
          BOT,
          "Tarmac");

  private static final HttpClient HOOKS =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final AtomicInteger REPOSITORIES = new AtomicInteger();

  public final SiteClock clock = new SiteClock();
  public final BackgroundJobs jobs = new BackgroundJobs(this);
  public final HostedRepositories repositories;
  public final SiteServer server;
  public final NavigableMap<Long, HostedPull> pulls = new TreeMap<>();

  /** Whether each issue is open. Issues and requests share their numbers. */
  public final Map<Long, Boolean> issues = new HashMap<>();

  /** Every push so far, by its time. */
  public final NavigableMap<Instant, Push> pushes = new TreeMap<>();

  /** How far the clock is put forward before each thing that a person does. */
  public volatile Duration stepTime = Duration.ofSeconds(10);

  /** How far it is put forward when a client repeats its last call, so that no test waits. */
  public volatile Duration waitTime = Duration.ofSeconds(25);

  /** Each is told of every push. */
  public final List<Consumer<Push>> pushListeners = new CopyOnWriteArrayList<>();

  /** Each is sent once for every change, and its answer is not waited for. */
  public final List<HttpRequest> webhooks = new CopyOnWriteArrayList<>();

  private long lastId = 1000;
  private long lastNumber;

  /**
   * Starts the server.
   *
   * @param prefix the path that the site is under, such as {@code /git}; or empty
   * @param apiRoot the API's path under that, such as {@code /api/v4}
   */
  @SuppressWarnings("this-escape")
  protected StandIn(Path directory, String repository, String prefix, String apiRoot) {
    repositories = new HostedRepositories(this, directory, repository);
    server = new SiteServer(this, prefix, apiRoot);
  }

  /** The ref that holds a request's head. */
  protected abstract String headRef(long number);

  /** The forge's answer for a 403, 404 or 429. A 429 asks for no wait. */
  public abstract ApiAnswer fault(int status);

  /** A name that no other stand-in's repository has, since one bot may serve several. */
  protected static String newName(String owner) {
    return owner + "/widget" + REPOSITORIES.incrementAndGet();
  }

  public void sendWebhooks() {
    for (HttpRequest hook : webhooks) {
      var unused = HOOKS.sendAsync(hook, HttpResponse.BodyHandlers.discarding());
    }
  }

  public static String token(String login) {
    return "token-of-" + login;
  }

  /** Whose token this is, for the API and for Git; empty if it is nobody's. */
  protected String userOfToken(String token) {
    return NAMES.keySet().stream().filter(it -> token(it).equals(token)).findAny().orElse("");
  }

  protected String userOf(ApiCall call) {
    return userOfToken(call.header("Authorization").replaceFirst("^(Bearer|token) ", ""));
  }

  protected boolean mayPush(String user, boolean toFork) {
    return toFork
        ? user.equals(PullFixture.AUTHOR)
            || (isWriter(user) && pulls.values().stream().anyMatch(it -> it.editable))
        : isWriter(user);
  }

  public static boolean isWriter(String user) {
    return user.matches(String.join("|", PullFixture.LANDER, PullFixture.WRITER, BOT + ".*"));
  }

  /** Whether this push to its base makes an open request read Merged. */
  protected boolean isMergedBy(HostedPull pull, Push push) {
    return repositories.reaches(push.tip(), pull.head);
  }

  /** Does something as a person: after {@link #stepTime}, and with its background jobs. */
  public synchronized <T> T stepFor(Supplier<T> action) {
    clock.advance(stepTime);
    T result = action.get();
    jobs.settle();
    return result;
  }

  public void step(Runnable action) {
    stepFor(
        () -> {
          action.run();
          return true;
        });
  }

  public synchronized long nextId() {
    return ++lastId;
  }

  public synchronized long newIssue() {
    issues.put(++lastNumber, true);
    return lastNumber;
  }

  public synchronized HostedPull pull(String number) {
    HostedPull pull = number.matches("\\d{1,15}") ? pulls.get(Long.valueOf(number)) : null;
    if (pull == null) {
      throw fault(404).thrown();
    }
    return pull;
  }

  /** Opens a request. Its head is empty until a background job has recorded it. */
  public synchronized HostedPull newPull(
      String who, boolean fromFork, String branch, String base, String title, String description) {
    var pull =
        new HostedPull(
            ++lastNumber, who, fromFork, branch, base, title, description, clock.instant());
    pulls.put(pull.number, pull);
    String tip = repositories.tip(fromFork, branch).orElseThrow();
    jobs.add(() -> recordHead(pull, who, tip));
    return pull;
  }

  /** Makes a change and records it. {@code value} is the new text, base, label, head or commit. */
  public synchronized HostedPull.Event change(
      HostedPull pull, Kind kind, String who, String value) {
    Instant now = clock.instant();
    String old =
        switch (kind) {
          case PUSH, FORCE_PUSH -> pull.head;
          case TITLE -> pull.title;
          case DESCRIPTION -> pull.description;
          case BASE -> pull.base;
          default -> "";
        };
    switch (kind) {
      case PUSH, FORCE_PUSH -> pull.head = value;
      case TITLE -> pull.title = value;
      case DESCRIPTION -> pull.description = value;
      case BASE -> pull.base = value;
      case LABEL -> pull.labels.add(value);
      case UNLABEL -> pull.labels.remove(value);
      case DRAFT, READY -> pull.draft = kind == Kind.DRAFT;
      case CLOSE, REOPEN, MERGE -> {
        pull.state = kind == Kind.CLOSE ? "closed" : kind == Kind.MERGE ? "merged" : "open";
        pull.closed = pull.isOpen() ? null : now;
        pull.mergeCommit = kind == Kind.MERGE ? value : null;
      }
    }
    var event = new HostedPull.Event(nextId(), kind, who, now, old, value);
    pull.events.add(event);
    touch(pull);
    return event;
  }

  /** Called after each change to a request, its comments included. */
  public synchronized void touch(HostedPull pull) {
    pull.updated = clock.instant();
    sendWebhooks();
  }

  public synchronized HostedPull.Note addNote(HostedPull pull, String who, String body) {
    Instant now = clock.instant();
    var note = new HostedPull.Note(nextId(), who, body, now, now, "");
    pull.notes.add(note);
    touch(pull);
    return note;
  }

  public synchronized HostedPull.Note editNote(HostedPull pull, long id, String who, String body) {
    HostedPull.Note old =
        pull.notes.stream()
            .filter(it -> it.id() == id)
            .findAny()
            .orElseThrow(() -> fault(404).thrown());
    var note = new HostedPull.Note(id, old.author(), body, old.created(), clock.instant(), who);
    pull.notes.set(pull.notes.indexOf(old), note);
    touch(pull);
    return note;
  }

  /** Reacts to a push, by background jobs: heads follow, and requests are merged or closed. */
  protected void pushed(Push push) {
    pushes.put(clock.instant(), push);
    pushListeners.forEach(it -> it.accept(push));
    jobs.add(
        () -> {
          for (HostedPull pull : new ArrayList<>(pulls.values())) {
            boolean isSource = pull.fromFork == push.toFork() && pull.branch.equals(push.branch());
            boolean isBase = !push.toFork() && pull.base.equals(push.branch());
            if (!pull.isOpen() || !(isSource || isBase)) {
              continue;
            }
            if (push.tip().isEmpty()) {
              change(pull, Kind.CLOSE, push.pusher(), "");
            } else if (isSource) {
              recordHead(pull, push.pusher(), push.tip());
            } else if (isMergedBy(pull, push)) {
              change(pull, Kind.MERGE, push.pusher(), push.tip());
            }
          }
        });
  }

  /** Moves a request's recorded head and its ref. */
  protected void recordHead(HostedPull pull, String who, String tip) {
    boolean forced = !pull.head.isEmpty() && !repositories.reaches(tip, pull.head);
    repositories.served.set(headRef(pull.number), tip);
    change(pull, forced ? Kind.FORCE_PUSH : Kind.PUSH, who, tip);
  }

  @Override
  public void close() {
    server.close();
  }
}
