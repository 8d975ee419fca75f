package io.tarmac4j.forge.github;

import static io.tarmac4j.forge.github.GitHubParser.login;
import static io.tarmac4j.forge.github.GitHubParser.stamp;
import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.Lazy;
import io.tarmac4j.forge.pulls.PullActivity;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.Stamp;
import io.tarmac4j.model.Vote;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** A request's comments, and the rest of its history if that is asked for. */
final class GitHubActivity implements PullActivity {
  /** How long after an event GitHub may still set the request's time of change for it. */
  private static final Duration TOUCH_LAG = Duration.ofSeconds(5);

  private final GitHubReads api;
  private final PullRequest request;
  private final List<JsonNode> commentRows;
  private final List<Comment> comments;
  private final Lazy<List<JsonNode>> reviewRows;
  private final Lazy<List<JsonNode>> timeline;
  private final Lazy<GitHubPushes> pushes;
  private final Lazy<List<Step>> steps = new Lazy<>(this::readSteps);

  GitHubActivity(GitHubReads api, PullRequest request) {
    this.api = api;
    this.request = request;
    String issue = "/issues/" + request.number();
    this.commentRows = api.client.list(issue + "/comments");
    this.comments = commentRows.stream().map(this::comment).distinct().toList();
    this.reviewRows =
        new Lazy<>(() -> api.client.list(GitHubReads.path(request.number()) + "/reviews"));
    this.timeline = new Lazy<>(() -> api.client.list(issue + "/timeline"));
    this.pushes = new Lazy<>(() -> GitHubPushes.read(api.client, request, timeline.get()));
  }

  @Override
  public List<Comment> comments() {
    return comments;
  }

  @Override
  public List<Verdict> reviews() {
    var latest = new LinkedHashMap<String, JsonNode>();
    for (JsonNode row : reviewRows.get()) {
      if (row.path("state").asText().matches("APPROVED|CHANGES_REQUESTED|DISMISSED")) {
        latest.remove(login(row, "user"));
        latest.put(login(row, "user"), row);
      }
    }
    return latest.values().stream()
        .filter(row -> !row.path("state").asText().equals("DISMISSED"))
        .map(this::verdict)
        .toList();
  }

  @Override
  public List<Step> steps() {
    return steps.get();
  }

  @Override
  public boolean mayHaveFollowedPrerequisite() {
    return comments.stream().anyMatch(it -> BaseNote.read(it, api.bot()).isPresent());
  }

  @Override
  public Optional<String> sourceTip() {
    return pushes.get().tip();
  }

  @Override
  public Optional<String> unmetRule() {
    return api.isInNativeStack(request.number())
        ? Optional.of("it is in one of GitHub's own stacks, which the bot cannot land; unstack it")
        : Optional.empty();
  }

  private Comment comment(JsonNode row) {
    long id = row.path("id").asLong();
    Instant created = time(row, "created_at");
    return new Comment(
        id,
        author(row, "user"),
        row.path("body").asText(""),
        new Stamp(created, id),
        !time(row, "updated_at").equals(created));
  }

  /** An App's own doings are known by its id too, in case its login is not what the bot expects. */
  private String author(JsonNode row, String field) {
    GitHubApp app = api.site.app;
    JsonNode via = row.path("performed_via_github_app");
    boolean own =
        app != null
            && row.path(field).path("type").asText().equals("Bot")
            && List.of(via.path("id").asText(), via.path("client_id").asText()).contains(app.id);
    return own ? api.bot() : login(row, field);
  }

  private Verdict verdict(JsonNode row) {
    String who = login(row, "user");
    Stamp stamp = stamp(row, "submitted_at");
    return new Verdict(
        row.path("id").asLong(),
        who,
        row.path("state").asText().equals("APPROVED") ? Vote.Kind.APPROVE : Vote.Kind.DISAPPROVE,
        pushes.get().reviewedCommit(row.path("commit_id").textValue(), stamp.time()),
        stamp,
        api.mayWrite(who));
  }

  private List<Step> readSteps() {
    var found = new ArrayList<>(pushes.get().steps());
    // Merging also closes a request, perhaps just after it was read as open.
    boolean merged =
        timeline.get().stream().anyMatch(it -> it.path("event").asText().equals("merged"));
    for (JsonNode event : timeline.get()) {
      switch (event.path("event").asText()) {
        case "renamed" -> found.add(step(event, Kind.TITLE, ""));
        case "labeled" -> found.add(step(event, Kind.LABEL, event.at("/label/name").asText()));
        case "automatic_base_change_succeeded" -> found.add(step(event, Kind.AUTOMATIC_BASE, ""));
        case "base_ref_changed" -> found.add(step(event, Kind.BASE, oldBase(event)));
        case "closed" -> found.addAll(merged ? List.of() : List.of(step(event, Kind.CLOSE, "")));
        default -> {}
      }
    }
    // An edit of the description leaves no event, and shows only in the request's time.
    if (request.updatedAt().isAfter(lastEvent(found).plus(TOUCH_LAG))) {
      found.add(new Step(0, Kind.DESCRIPTION, "", false, new Stamp(request.updatedAt(), 0), ""));
    }
    found.sort(Comparator.comparing(Step::stamp));
    return found;
  }

  private Step step(JsonNode event, Kind kind, String value) {
    return new Step(
        event.path("id").asLong(),
        kind,
        author(event, "actor"),
        false,
        stamp(event, "created_at"),
        value);
  }

  private String oldBase(JsonNode event) {
    return comments.stream()
        .filter(it -> author(event, "actor").equals(api.bot()))
        .filter(it -> !it.stamp().time().isAfter(time(event, "created_at")))
        .flatMap(it -> BaseNote.read(it, api.bot()).stream())
        .reduce((earlier, later) -> later)
        .orElse("");
  }

  private Instant lastEvent(List<Step> known) {
    Stream<Instant> times =
        Stream.of(commentRows, reviewRows.get(), timeline.get())
            .flatMap(List::stream)
            .flatMap(
                row ->
                    Stream.of("created_at", "updated_at", "submitted_at").map(it -> time(row, it)));
    return Stream.concat(times, known.stream().map(it -> it.stamp().time()))
        .reduce(request.createdAt(), BinaryOperator.maxBy(Comparator.naturalOrder()));
  }
}
