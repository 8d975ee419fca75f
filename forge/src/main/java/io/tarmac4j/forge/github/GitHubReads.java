package io.tarmac4j.forge.github;

import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.pulls.AccessReport;
import io.tarmac4j.forge.pulls.Protection;
import io.tarmac4j.forge.pulls.PullActivity;
import io.tarmac4j.forge.pulls.PullApi;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.PullStatus;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** The half of {@link GitHubApi} that changes nothing. */
abstract class GitHubReads implements PullApi {
  private static final int CHANGES_PAGE = 20;

  final GitHubSite site;
  final RepositoryClient client;
  private final ExpiringCache<JsonNode> facts;
  private final GitHubPeople people;

  /** Whether each request was in one of GitHub's own stacks when it was last read. */
  private final Map<Long, Boolean> stacked = Caches.recent();

  /** The names of the checks that anything is known to require. */
  private final Set<String> requiredChecks = ConcurrentHashMap.newKeySet();

  GitHubReads(GitHubSite site) {
    requiredChecks.addAll(site.target.get(Keys.CI_CHECKS));
    requiredChecks.addAll(site.target.get(PullProvider.HEAD_CHECKS));
    this.site = site;
    this.client = site.client;
    this.facts = new ExpiringCache<>(site.limits, Duration.ofMinutes(10));
    this.people = new GitHubPeople(site, this::bot);
  }

  @Override
  public String bot() {
    GitHubApp app = site.app;
    return app == null
        ? facts.get("user", () -> client.get("user")).path("login").asText()
        : facts.get("app", app::describe).path("slug").asText() + "[bot]";
  }

  @Override
  public Secret recordKey() {
    return site.app == null ? PullProvider.token(site.target) : site.app.recordKey();
  }

  @Override
  public InstantSource clock() {
    return site.limits;
  }

  @Override
  public boolean hasQuota() {
    return true;
  }

  @Override
  public Remote remote() {
    return site.remote();
  }

  @Override
  public Optional<Remote> fork(String name) {
    return PullProvider.repositoryAt(site.root, name).map(remote()::sibling);
  }

  @Override
  public Optional<Branch> writableSource(PullRequest request) {
    String fork = request.fork();
    Optional<Remote> remote =
        fork == null
            ? Optional.of(remote())
            : fork(fork)
                .filter(
                    it ->
                        client
                            .get(path(request.number()))
                            .path("maintainer_can_modify")
                            .asBoolean());
    return remote.map(it -> new Branch(it, "refs/heads/" + request.branch()));
  }

  @Override
  public String defaultBranch() {
    return facts.get("repository", () -> client.get("")).path("default_branch").asText();
  }

  @Override
  public String headRef(long number) {
    return "refs/pull/" + number + "/head";
  }

  @Override
  public Optional<Long> numberIn(String url) {
    return PullProvider.numberAfter(site.root + site.target.repository() + "/pull/", url)
        .or(
            () ->
                PullProvider.numberAfter(
                    facts.get("repository", () -> client.get("")).path("html_url").asText()
                        + "/pull/",
                    url));
  }

  @Override
  public Listing listOpen() {
    return listing("/pulls?state=open&sort=created&direction=asc", 100, any -> true);
  }

  @Override
  public Listing listChangedSince(Instant since) {
    return listing(
        "/pulls?state=all&sort=updated&direction=desc",
        CHANGES_PAGE,
        it -> !time(it, "updated_at").isBefore(since));
  }

  @Override
  public Duration listingLag() {
    return Duration.ofSeconds(30);
  }

  @Override
  public Optional<PullRequest> request(long number) {
    // A pull request is an issue too, so a number that is neither is nobody's.
    Runnable confirm =
        () -> {
          client.get("/pulls?per_page=1");
          if (client
              .ifAllowed("/issues/" + number)
              .filter(it -> it.has("pull_request"))
              .isPresent()) {
            client.get(path(number));
          }
        };
    return client.find(path(number), confirm).map(this::parse);
  }

  @Override
  public Optional<PullRequest> lastClosedFrom(String branch) {
    String owner = facts.get("repository", () -> client.get("")).at("/owner/login").asText();
    return client
        .list("/pulls?state=closed&head=" + RepositoryClient.encode(owner + ":" + branch))
        .stream()
        .map(this::parse)
        .filter(it -> it.fork() == null && it.branch().equals(branch))
        .max(Comparator.comparing(it -> Objects.requireNonNull(it.closedAt())));
  }

  @Override
  public PullActivity activity(PullRequest request) {
    return new GitHubActivity(this, request);
  }

  boolean isInNativeStack(long number) {
    if (!stacked.containsKey(number)) {
      parse(client.get(path(number)));
    }
    return stacked.getOrDefault(number, false);
  }

  @Override
  public boolean mayWrite(String login) {
    return people.mayWrite(login);
  }

  @Override
  public Person person(String login) {
    return people.person(login);
  }

  @Override
  public boolean isAmong(String email, List<String> logins) {
    return people.isAmong(email, logins);
  }

  @Override
  public boolean isDefaultLander(String login) {
    return mayWrite(login);
  }

  @Override
  public String defaultLanders() {
    return "landers (those who may write to the repository)";
  }

  @Override
  public Protection protection(String branch) {
    Protection found =
        GitHubRules.read(client, branch, defaultBranch())
            .map(GitHubRules::protection)
            .orElse(Protection.UNREADABLE);
    requiredChecks.addAll(found.requiredChecks());
    return found;
  }

  @Override
  public List<CommitCheck> checks(String commit) {
    return GitHubChecks.latest(
        client.list("/commits/" + commit + "/status", "/statuses"),
        client.list("/commits/" + commit + "/check-runs", "/check_runs"),
        requiredChecks);
  }

  @Override
  public List<PullStatus> statuses(long number, String commit) {
    return client.list("/commits/" + commit + "/statuses").stream()
        .filter(it -> it.path("context").asText().equals(CommitCheck.OWN_NAME))
        .map(it -> PullStatus.read(it.path("state").asText(), it))
        .toList();
  }

  @Override
  public String check(String trunk) {
    return new GitHubAccessCheck(site, new AccessReport()).run(bot(), trunk);
  }

  static String path(long number) {
    return "/pulls/" + number;
  }

  private Listing listing(String path, int pageSize, Predicate<JsonNode> wanted) {
    var found = new ArrayList<PullRequest>();
    Instant time = client.takeWhile(path, pageSize, wanted, it -> found.add(parse(it)));
    return new Listing(found, time);
  }

  private PullRequest parse(JsonNode pull) {
    stacked.put(pull.path("number").asLong(), pull.hasNonNull("stack"));
    return GitHubParser.request(pull);
  }
}
