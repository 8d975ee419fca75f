package io.tarmac4j.forge.gitlab.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.standin.HostedPull.Kind;
import io.tarmac4j.forge.standin.HostedRepositories;
import io.tarmac4j.forge.standin.Pages;
import io.tarmac4j.forge.standin.SiteServer;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.testing.PullFixture;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A self-managed GitLab under a path, with a project in a subgroup, as far as the bot uses it. Each
 * public flag switches a trap.
 */
public final class GitLabStandIn extends StandIn {
  record Version(long id, String head, Instant time) {}

  /** What GitLab keeps of a request, beyond what every forge does. */
  static final class Extras {
    final List<Version> versions = new ArrayList<>();
    final List<HostedPull.Note> systemNotes = new ArrayList<>();
    final Map<String, Instant> approvals = new LinkedHashMap<>();
    final Map<String, String> reviewers = new LinkedHashMap<>();
    boolean unresolvedThreads;
    @Nullable ObjectNode listed;
  }

  /** A request's time of change moves at most once a minute. */
  public volatile boolean updatesLag = true;

  /** A list shows a change only after a background job has run. */
  public volatile boolean listsLag = true;

  /** A change to a request is dropped, and still answered with 200. */
  public volatile boolean dropsUpdates;

  /** Approvals have no time, as in older versions. */
  public volatile boolean undatedApprovals;

  /** No push makes a request read Merged. */
  public volatile boolean neverMarksMerged;

  /** The root of the links to further pages. */
  public volatile String linkRoot = "http://gitlab.invalid/api/v4";

  /** The limit that it states and enforces; 0 for none. */
  public volatile int requestsPerMinute = 2000;

  /** What the one approval rule of main asks for; negative for the free edition, which has none. */
  public volatile int requiredApprovals = -1;

  public volatile boolean pipelinesMustSucceed;
  public volatile boolean botMayPush = true;
  public volatile List<String> scopes = List.of("api");
  public final List<String> protectedBranches = new CopyOnWriteArrayList<>();

  /** Every quick action that a note has run. */
  public final List<String> quickActions = new CopyOnWriteArrayList<>();

  public final GitLabPipelines pipelines = new GitLabPipelines(this);

  private final Map<Long, Extras> extras = new HashMap<>();
  private final GitLabJson json = new GitLabJson(this);

  public GitLabStandIn(Path directory) {
    super(directory, newName("acme/tools"), "/git", "/api/v4");
    new GitLabRequestRoutes(this, json).add();
    new GitLabProjectRoutes(this, json).add();
    pipelines.add();
    server.filter(this::pass);
    jobs.lag(2);
  }

  /** An approval survives any push. */
  public synchronized void review(String who, HostedPull pull, boolean approves) {
    Extras more = extras(pull);
    more.approvals.remove(who);
    if (approves) {
      more.approvals.put(who, clock.instant());
    }
    more.reviewers.put(who, approves ? "approved" : "requested_changes");
    touch(pull);
    jobs.add(
        () ->
            systemNote(pull, who, approves ? "approved this merge request" : "requested changes"));
  }

  public void requestReview(String number, String reviewer) {
    step(() -> extras(pull(number)).reviewers.put(reviewer, "unreviewed"));
    step(() -> systemNote(pull(number), PullFixture.AUTHOR, "requested review from @" + reviewer));
  }

  public void removeReviewer(String who, String number, String reviewer) {
    step(() -> extras(pull(number)).reviewers.remove(reviewer));
    step(() -> systemNote(pull(number), who, "removed review request for @" + reviewer));
  }

  public void setUnresolvedThreads(String number, boolean any) {
    step(() -> extras(pull(number)).unresolvedThreads = any);
    step(() -> touch(pull(number)));
  }

  @Override
  public ApiAnswer fault(int status) {
    return status == 429
        ? new ApiAnswer(429, Map.of(), "Retry later\n")
        : ApiAnswer.error(status, status == 403 ? "403 Forbidden" : "404 Not found");
  }

  @Override
  public synchronized HostedPull.Event change(
      HostedPull pull, Kind kind, String who, String value) {
    HostedPull.Event event = super.change(pull, kind, who, value);
    switch (kind) {
      case PUSH, FORCE_PUSH -> newVersion(pull);
      case TITLE ->
          systemNote(
              pull,
              who,
              "<div>changed title from <code>%s</code> to <code>%s</code></div>"
                  .formatted(event.old(), value));
      case DESCRIPTION -> systemNote(pull, who, "changed the description");
      case DRAFT -> systemNote(pull, who, "marked this merge request as **draft**");
      case READY -> systemNote(pull, who, "marked this merge request as **ready**");
      case BASE -> {
        systemNote(
            pull, who, "changed target branch from `%s` to `%s`".formatted(event.old(), value));
        jobs.add(() -> newVersion(pull));
      }
      default -> {}
    }
    return event;
  }

  @Override
  public synchronized void touch(HostedPull pull) {
    Instant before = pull.updated;
    super.touch(pull);
    if (updatesLag && pull.updated.isBefore(before.plusSeconds(60))) {
      pull.updated = before;
    }
    jobs.add(() -> extras(pull).listed = json.request(pull));
  }

  Extras extras(HostedPull pull) {
    return extras.computeIfAbsent(pull.number, any -> new Extras());
  }

  <T> ApiAnswer list(ApiCall call, List<T> all, Function<List<T>, List<?>> items) {
    Pages<T> page = Pages.of(call, all, 20);
    return page.linked(ApiAnswer.ok(items.apply(page.items())), linkRoot + call.path(), call)
        .with("X-Next-Page", page.hasNext() ? "" + (page.number() + 1) : "");
  }

  ApiAnswer list(ApiCall call, List<?> all) {
    return list(call, all, it -> it);
  }

  /** Adds a route under the target's project. */
  void route(String method, String path, Function<ApiCall, ApiAnswer> handler) {
    server.route(
        method, "/projects/{id}" + path, call -> isFork(call) ? fault(404) : handler.apply(call));
  }

  /** Whether a call is about the fork. It ends with 404 if it is about neither project. */
  boolean isFork(ApiCall call) {
    String id = call.variable("id");
    if (!List.of("1", repositories.name).contains(id)
        && (!id.equals("2") || repositories.forkDeleted)) {
      throw ApiAnswer.error(404, "404 Project Not Found").thrown();
    }
    return id.equals("2");
  }

  @Override
  protected String headRef(long number) {
    return "refs/merge-requests/" + number + "/head";
  }

  @Override
  protected String userOf(ApiCall call) {
    return call.header("Private-Token").isEmpty()
        ? super.userOf(call)
        : userOfToken(call.header("Private-Token"));
  }

  /** There is one chance: the stored head must be among the commits that this very push adds. */
  @Override
  protected boolean isMergedBy(HostedPull pull, HostedRepositories.Push push) {
    return !neverMarksMerged
        && !(pull.fromFork && repositories.forkDeleted)
        && super.isMergedBy(pull, push)
        && !repositories.reaches(push.old(), pull.head);
  }

  private void newVersion(HostedPull pull) {
    extras(pull).versions.add(0, new Version(nextId(), pull.head, clock.instant()));
  }

  private void systemNote(HostedPull pull, String who, String text) {
    Instant now = clock.instant();
    extras(pull).systemNotes.add(new HostedPull.Note(nextId(), who, text, now, now, ""));
    touch(pull);
  }

  private ApiAnswer pass(ApiCall call, Function<ApiCall, ApiAnswer> next) {
    if (call.user().isEmpty()) {
      return ApiAnswer.error(401, "401 Unauthorized");
    } else if (requestsPerMinute == 0) {
      return Pages.tagged(call, next.apply(call));
    }
    Instant start = clock.instant().minusSeconds(60);
    long used =
        Stream.concat(
                server.log().stream().map(SiteServer.Exchange::time), server.gitRequests().stream())
            .filter(start::isBefore)
            .count();
    return (used >= requestsPerMinute
            ? fault(429).with("Retry-After", "1")
            : Pages.tagged(call, next.apply(call)))
        .with("RateLimit-Limit", "" + requestsPerMinute)
        .with("RateLimit-Remaining", "" + Math.max(0, requestsPerMinute - used - 1));
  }
}
