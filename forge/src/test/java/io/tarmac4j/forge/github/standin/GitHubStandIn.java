package io.tarmac4j.forge.github.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.standin.HostedRepositories;
import io.tarmac4j.forge.standin.Pages;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.testing.PullFixture;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** GitHub Enterprise Server, as far as the bot uses it. Each public flag switches a trap. */
public final class GitHubStandIn extends StandIn {
  public static final String APP_ID = "4711";
  public static final String APP_LOGIN = BOT + "[bot]";

  /** A review, whose commit may change. */
  static final class Review {
    final long id;
    final String user;
    final Instant time;
    String state;
    String commit;

    Review(long id, String user, Instant time, String state, String commit) {
      this.id = id;
      this.user = user;
      this.time = time;
      this.state = state;
      this.commit = commit;
    }
  }

  record Status(long id, String commit, String creator, Instant time, JsonNode fields) {}

  record CheckRun(long id, String commit, long suite, String name, @Nullable String conclusion) {}

  /** A force push points the approvals at the new head. */
  public volatile boolean reviewsFollowForcePushes = true;

  /** No push makes a request read Merged. */
  public volatile boolean neverMarksMerged;

  /** A request's ref stays where it is, though its head moves. */
  public volatile boolean refsLag;

  /** The bot may not read the fork's list of pushes. */
  public volatile boolean hidesForkActivity;

  /** The root of the links to further pages; null for the API's own. */
  public volatile @Nullable String linkRoot;

  /** The classic protection of main; null if it has none. */
  public volatile @Nullable ObjectNode protection;

  /** The rules of one ruleset on every branch. */
  public final List<ObjectNode> rules = new CopyOnWriteArrayList<>();

  public volatile String bypass = "always";
  public final Set<Long> nativeStack = ConcurrentHashMap.newKeySet();
  public final GitHubGate gate = new GitHubGate(this);

  final Map<Long, List<Review>> reviews = new HashMap<>();
  final List<Status> statuses = new ArrayList<>();
  final List<CheckRun> runs = new ArrayList<>();

  public GitHubStandIn(Path directory) {
    super(directory, newName("acme"), "", "/api/v3");
    var json = new GitHubJson(this);
    new GitHubPullRoutes(this, json).add();
    new GitHubRepositoryRoutes(this, json).add();
    gate.add(json);
    jobs.lag(2);
  }

  /** Adds a review of the head, and gives its id. */
  public long review(String who, String number, String state) {
    return stepFor(
        () -> {
          HostedPull pull = pull(number);
          var review = new Review(nextId(), who, clock.instant(), state, pull.head);
          reviewsOf(pull).add(review);
          touch(pull);
          return review.id;
        });
  }

  public void dismiss(String number, long id) {
    step(
        () ->
            reviewsOf(pull(number)).stream()
                .filter(it -> it.id == id)
                .forEach(it -> it.state = "DISMISSED"));
  }

  /** A run has no conclusion until it has completed. */
  public void checkRun(String commit, long suite, String name, @Nullable String conclusion) {
    step(() -> runs.add(new CheckRun(nextId(), commit, suite, name, conclusion)));
    sendWebhooks();
  }

  /** A CI posts a commit status. */
  public void commitStatus(String commit, String name, String state) {
    step(
        () ->
            statuses.add(
                new Status(
                    nextId(),
                    commit,
                    PullFixture.WRITER,
                    clock.instant(),
                    Fields.of("context", name, "state", state))));
  }

  /** Refuses a push that changes a workflow, as GitHub does without that permission. */
  public void refuseWorkflowChanges() {
    gate.permissions.remove("workflows");
    repositories.trunk.hook(
        "pre-receive",
        """
        while read old new ref; do
          git diff --quiet "$old" "$new" -- .github/workflows && continue
          echo 'refusing to allow a GitHub App to create or update workflow without `workflows` permission'
          exit 1
        done""");
  }

  @Override
  public ApiAnswer fault(int status) {
    return switch (status) {
      case 403 -> ApiAnswer.error(403, "Resource not accessible by integration");
      case 429 ->
          ApiAnswer.error(429, "You have exceeded a secondary rate limit").with("Retry-After", "0");
      default -> ApiAnswer.error(status, "Not Found");
    };
  }

  List<Review> reviewsOf(HostedPull pull) {
    return reviews.computeIfAbsent(pull.number, any -> new ArrayList<>());
  }

  /** One page of a list, whose link names the repository by its id. */
  <T> ApiAnswer page(ApiCall call, List<T> all, Function<List<T>, Object> json) {
    Pages<T> page = Pages.of(call, all, 30);
    String path = call.path().replaceFirst("^/repos/[^/]+/[^/]+", "/repositories/1");
    return page.linked(
        ApiAnswer.ok(json.apply(page.items())),
        Objects.requireNonNullElse(linkRoot, server.apiUrl()) + path,
        call);
  }

  <T> ApiAnswer list(ApiCall call, List<T> all, Function<T, Object> json) {
    return page(call, all, items -> items.stream().map(json).toList());
  }

  /** Adds a route under the repository, by its name and by its id. */
  void route(String method, String path, Function<ApiCall, ApiAnswer> handler) {
    server.route(
        method,
        "/repos/{owner}/{repo}" + path,
        call ->
            (call.variable("owner") + "/" + call.variable("repo")).equals(repositories.name)
                ? handler.apply(call)
                : fault(404));
    server.route(method, "/repositories/1" + path, handler);
  }

  @Override
  protected String headRef(long number) {
    return "refs/pull/" + number + "/head";
  }

  @Override
  protected String userOfToken(String token) {
    return gate.isLiveToken(token) ? APP_LOGIN : super.userOfToken(token);
  }

  @Override
  protected boolean isMergedBy(HostedPull pull, HostedRepositories.Push push) {
    return !neverMarksMerged && super.isMergedBy(pull, push);
  }

  @Override
  protected void recordHead(HostedPull pull, String who, String tip) {
    String old = pull.head;
    super.recordHead(pull, who, tip);
    if (refsLag && !old.isEmpty()) {
      repositories.served.set(headRef(pull.number), old);
    }
    if (reviewsFollowForcePushes && !repositories.reaches(tip, old)) {
      reviewsOf(pull).stream()
          .filter(it -> it.state.equals("APPROVED"))
          .forEach(it -> it.commit = tip);
    }
    // A head that its base holds already leaves nothing to merge.
    if (!old.isEmpty()
        && repositories.reaches(repositories.tip(false, pull.base).orElse(""), tip)) {
      change(pull, HostedPull.Kind.CLOSE, who, "");
    }
  }
}
