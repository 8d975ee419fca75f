package io.tarmac4j.forge.gitlab;

import static io.tarmac4j.forge.rest.RepositoryClient.encode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.TreeMap;

/** The half of {@link GitLabApi} that changes nothing. */
abstract class GitLabReads implements PullApi {
  final GitLabSite site;
  final RepositoryClient client;
  final GitLabMembers members;
  private final ExpiringCache<JsonNode> project;
  private final ExpiringCache<Optional<JsonNode>> forks;
  private final ExpiringCache<Protection> protections;
  private final ExpiringCache<Boolean> hasApprovalRules;

  /** Each request as it was last read, for the fields that {@link PullRequest} has no place for. */
  private final Map<Long, JsonNode> lastRead = Caches.bounded(2000);

  GitLabReads(GitLabSite site) {
    this.site = site;
    this.client = site.client;
    this.members = new GitLabMembers(site);
    this.project = new ExpiringCache<>(site.limits, Duration.ofMinutes(5));
    this.hasApprovalRules = new ExpiringCache<>(site.limits, Duration.ofMinutes(5));
    this.forks = new ExpiringCache<>(site.limits, Duration.ofMinutes(5));
    this.protections = new ExpiringCache<>(site.limits, Duration.ofSeconds(10));
  }

  @Override
  public String bot() {
    return members.bot().path("username").asText();
  }

  @Override
  public Secret recordKey() {
    return PullProvider.token(site.target);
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
    String url = site.root + site.target.repository() + ".git";
    return new Remote(url, "oauth2", PullProvider.token(site.target), null);
  }

  @Override
  public Optional<Remote> fork(String name) {
    return GitLabParser.projectPath(name)
        .flatMap(path -> forks.get(path, () -> client.ifAllowed(path), Optional::isPresent))
        .flatMap(
            it -> PullProvider.repositoryAt(site.root, it.path("path_with_namespace").asText()))
        .map(remote()::sibling);
  }

  @Override
  public Optional<Branch> writableSource(PullRequest request) {
    String fork = request.fork();
    Optional<Remote> remote =
        fork == null
            ? Optional.of(remote())
            : fields(request).path("allow_collaboration").asBoolean()
                ? fork(fork)
                : Optional.empty();
    return remote.map(it -> new Branch(it, "refs/heads/" + request.branch()));
  }

  @Override
  public String defaultBranch() {
    return project().path("default_branch").asText();
  }

  @Override
  public String headRef(long number) {
    return "refs/merge-requests/" + number + "/head";
  }

  @Override
  public String reference(long number) {
    return "!" + number;
  }

  @Override
  public Optional<Long> numberIn(String url) {
    // The site's own links may have another root than forge_url.
    String plain = url.replace("/-/merge_requests/", "/merge_requests/");
    return PullProvider.numberAfter(
            site.root + site.target.repository() + "/merge_requests/", plain)
        .or(
            () ->
                PullProvider.numberAfter(
                    project().path("web_url").asText() + "/merge_requests/", plain));
  }

  @Override
  public Listing listOpen() {
    return listing("state=opened&order_by=created_at&sort=asc");
  }

  @Override
  public Listing listChangedSince(Instant since) {
    return listing(
        "state=all&order_by=created_at&sort=asc&updated_after=" + encode(since.toString()));
  }

  /** A request's time of change may move only once a minute, and lists can be stale. */
  @Override
  public Duration listingLag() {
    return Duration.ofSeconds(90);
  }

  @Override
  public Optional<PullRequest> request(long number) {
    return client
        .findListed(
            path(number),
            "/merge_requests?iids%5B%5D=" + number,
            it -> it.path("iid").asLong() == number,
            () -> "/merge_requests?per_page=1")
        .map(this::parse);
  }

  @Override
  public Optional<PullRequest> lastClosedFrom(String branch) {
    return listing("state=all&source_branch=" + encode(branch)).requests().stream()
        .filter(it -> !it.isOpen() && it.fork() == null && it.branch().equals(branch))
        .max(Comparator.comparing(it -> Objects.requireNonNull(it.closedAt())));
  }

  @Override
  public PullActivity activity(PullRequest request) {
    return new GitLabActivity(this, request);
  }

  @Override
  public boolean mayWrite(String login) {
    return members.level(login) >= GitLabMembers.DEVELOPER;
  }

  @Override
  public boolean isDefaultLander(String login) {
    return members.level(login) >= GitLabMembers.MAINTAINER;
  }

  @Override
  public String defaultLanders() {
    return "landers (Maintainers)";
  }

  @Override
  public Person person(String login) {
    return members.person(login);
  }

  @Override
  public boolean isAmong(String email, List<String> logins) {
    return logins.stream().anyMatch(it -> members.hasAddress(it, email));
  }

  @Override
  public Protection protection(String branch) {
    return protections.get(branch, () -> readProtection(branch));
  }

  @Override
  public List<CommitCheck> checks(String commit) {
    return new GitLabChecks(client).of("", commit);
  }

  @Override
  public List<CommitCheck> headChecks(PullRequest request) {
    return new GitLabChecks(client).ofHead(request, client.get(path(request.number())));
  }

  @Override
  public Optional<CommitCheck> causeOf(CommitCheck check, List<CommitCheck> reported) {
    return reported.stream()
        .filter(it -> check.name().equals(GitLabChecks.PIPELINE) && !it.equals(check))
        .filter(it -> it.state() == check.state())
        .findFirst();
  }

  @Override
  public List<PullStatus> statuses(long number, String commit) {
    return StatusNote.in(notes(number), bot()).of(commit);
  }

  @Override
  public String check(String trunk) {
    return new GitLabAccessCheck(this, new AccessReport()).run(trunk);
  }

  JsonNode project() {
    return project.get("", () -> client.get(""));
  }

  /** The request's JSON, as recent as {@code request} or more so. */
  JsonNode fields(PullRequest request) {
    JsonNode known = lastRead.get(request.number());
    return known == null ? client.get(path(request.number())) : known;
  }

  /** Oldest first, by id, since an owner can set a note's time. */
  List<JsonNode> notes(long number) {
    var byId = new TreeMap<Long, JsonNode>();
    client
        .list(path(number) + "/notes?sort=asc&order_by=created_at")
        .forEach(it -> byId.put(it.path("id").asLong(), it));
    byId.values().forEach(it -> members.remember(it.path("author")));
    return List.copyOf(byId.values());
  }

  Optional<JsonNode> branch(String name) {
    return client.find(branchPath(name), () -> client.get(branchPath(defaultBranch())));
  }

  static String path(long number) {
    return "/merge_requests/" + number;
  }

  static String branchPath(String name) {
    return "/repository/branches/" + encode(name);
  }

  private Protection readProtection(String name) {
    JsonNode branch = branch(name).orElse(null);
    if (branch == null) {
      return Protection.UNREADABLE;
    }
    boolean isProtected = branch.path("protected").asBoolean();
    Optional<List<JsonNode>> rules = approvalRules();
    return new Protection(
        isProtected,
        rules.isPresent() || !isProtected,
        GitLabParser.requiredApprovals(rules.orElse(List.of()), name, isProtected),
        project().path("only_allow_merge_if_pipeline_succeeds").asBoolean()
            ? List.of(GitLabChecks.PIPELINE)
            : List.of());
  }

  /** Only the paid editions have approval rules. Empty if this one may, and they cannot be read. */
  private Optional<List<JsonNode>> approvalRules() {
    if (project().has("approvals_before_merge")) {
      return client.listIfAllowed("/approval_rules");
    }
    // That field is deprecated, so its absence proves nothing.
    return hasApprovalRules.get("", () -> client.listIfAllowed("/approval_rules").isPresent())
        ? client.listIfAllowed("/approval_rules")
        : Optional.of(List.of());
  }

  private Listing listing(String query) {
    var found = new ArrayList<PullRequest>();
    Instant time =
        client.takeWhile("/merge_requests?" + query, 100, any -> true, it -> found.add(parse(it)));
    return new Listing(found, time);
  }

  private PullRequest parse(JsonNode request) {
    members.remember(request.path("author"));
    ObjectNode kept = request.deepCopy();
    lastRead.put(
        request.path("iid").asLong(),
        kept.retain("allow_collaboration", "reviewers", "blocking_discussions_resolved"));
    return GitLabParser.request(request, project());
  }
}
