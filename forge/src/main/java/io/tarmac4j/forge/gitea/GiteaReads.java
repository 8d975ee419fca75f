package io.tarmac4j.forge.gitea;

import static io.tarmac4j.forge.ForgeException.permanent;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.pulls.Protection;
import io.tarmac4j.forge.pulls.PullActivity;
import io.tarmac4j.forge.pulls.PullApi;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.PullStatus;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.messages.Json;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The half of {@link GiteaApi} that changes nothing. */
abstract class GiteaReads implements PullApi {
  /** Gitea cannot list requests by source branch, so only the latest closed ones are searched. */
  private static final int CLOSED_SEARCHED = 200;

  private static final int CHANGES_PAGE = 20;

  final GiteaClient client;
  private final ExpiringCache<JsonNode> facts =
      new ExpiringCache<>(InstantSource.system(), Duration.ofMinutes(5));

  GiteaReads(GiteaClient client) {
    this.client = client;
  }

  @Override
  public String bot() {
    return facts
        .get("user", () -> client.rest.json(client.rest.get("user")))
        .path("login")
        .asText();
  }

  @Override
  public Secret recordKey() {
    return client.token();
  }

  @Override
  public Remote remote() {
    // Gitea ignores the user's name when the password is a token.
    return new Remote(
        client.site + client.target.repository() + ".git", "tarmac", client.token(), null);
  }

  @Override
  public String defaultBranch() {
    String unseen =
        "%s has no repository %s that the owner of forge_token may see"
            .formatted(client.site, client.target.repository());
    return facts
        .get("repository", () -> client.find("").orElseThrow(() -> permanent(unseen)))
        .path("default_branch")
        .asText();
  }

  @Override
  public Optional<Remote> fork(String name) {
    return PullProvider.repositoryAt(client.site, name).map(remote()::sibling);
  }

  @Override
  public String headRef(long number) {
    return "refs/pull/" + number + "/head";
  }

  @Override
  public Optional<Long> numberIn(String url) {
    Matcher match =
        Pattern.compile(
                "(?i)(.*/)"
                    + Pattern.quote(client.target.repository())
                    + "/pulls/(\\d{1,15})([/?#].*)?")
            .matcher(url);
    if (!match.matches()) {
      return Optional.empty();
    }
    // The site's own links may have another root than forge_url.
    long number = Long.parseLong(match.group(2));
    boolean here =
        match.group(1).equalsIgnoreCase(client.site.toString())
            || request(number).filter(it -> it.url().startsWith(match.group(1))).isPresent();
    return here ? Optional.of(number) : Optional.empty();
  }

  @Override
  public Listing listOpen() {
    var found = new ArrayList<PullRequest>();
    Instant time =
        client.pages(
            "/pulls?state=open&sort=oldest",
            GiteaClient.PAGE,
            it -> found.add(GiteaParser.request(it)));
    return new Listing(found, time);
  }

  @Override
  public Listing listChangedSince(Instant since) {
    var found = new ArrayList<PullRequest>();
    Instant time =
        client.pages(
            "/pulls?state=all&sort=recentupdate",
            CHANGES_PAGE,
            item -> {
              PullRequest request = GiteaParser.request(item);
              return !request.updatedAt().isBefore(since) && found.add(request);
            });
    return new Listing(found, time);
  }

  @Override
  public Optional<PullRequest> request(long number) {
    return client.find("/pulls/" + number).map(GiteaParser::request);
  }

  @Override
  public Optional<PullRequest> lastClosedFrom(String branch) {
    var read = new ArrayList<PullRequest>();
    Predicate<PullRequest> matches = it -> it.fork() == null && it.branch().equals(branch);
    client.pages(
        "/pulls?state=closed&sort=recentupdate",
        CHANGES_PAGE,
        item ->
            read.add(GiteaParser.request(item))
                && !matches.test(read.get(read.size() - 1))
                && read.size() < CLOSED_SEARCHED);
    return read.stream().filter(matches).findFirst();
  }

  @Override
  public PullActivity activity(PullRequest request) {
    // Without "page" the whole timeline comes.
    JsonNode timeline = client.get("/issues/" + request.number() + "/timeline");
    return GiteaParser.activity(
        request, timeline, client.list("/pulls/" + request.number() + "/reviews"));
  }

  @Override
  public boolean mayWrite(String login) {
    return false;
  }

  @Override
  public boolean isDefaultLander(String login) {
    return false;
  }

  @Override
  public Person person(String login) {
    String path = "users/" + URLEncoder.encode(login, UTF_8);
    JsonNode user =
        facts.get(path, () -> client.rest.find(path).orElseGet(Json.mapper()::createObjectNode));
    String name = user.path("full_name").asText("");
    return new Person(login, name.isBlank() ? login : name, user.path("email").textValue());
  }

  @Override
  public Protection protection(String branch) {
    RestResponse answer = client.send("/branches/" + GiteaClient.encode(branch));
    return switch (answer.status()) {
      case 403 -> Protection.UNREADABLE;
      case 404 -> Protection.NONE;
      default -> GiteaParser.protection(client.rest.json(answer));
    };
  }

  @Override
  public List<CommitCheck> checks(String commit) {
    var latest = new LinkedHashMap<String, CommitCheck>();
    history(commit)
        .map(GiteaParser::check)
        .forEach(check -> latest.putIfAbsent(check.name(), check));
    return List.copyOf(latest.values());
  }

  @Override
  public List<PullStatus> statuses(long number, String commit) {
    return history(commit)
        .filter(it -> it.path("context").asText().equals(CommitCheck.OWN_NAME))
        .map(it -> PullStatus.read(it.path("status").asText(), it))
        .toList();
  }

  /** Newest first. It is read oldest first, so that a new status cannot shift the pages. */
  private Stream<JsonNode> history(String commit) {
    List<JsonNode> all =
        commit.isEmpty() ? List.of() : client.list("/statuses/" + commit + "?sort=highestindex");
    return all.stream().sorted(Comparator.comparingLong(it -> -it.path("id").asLong()));
  }

  @Override
  public String check(String trunk) {
    defaultBranch();
    return new GiteaAccessCheck(client).run(bot(), trunk);
  }

  Optional<JsonNode> branch(String name) {
    return client.find("/branches/" + GiteaClient.encode(name));
  }
}
