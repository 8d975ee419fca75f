package io.tarmac4j.forge.gitlab;

import static io.tarmac4j.forge.gitlab.GitLabParser.login;
import static io.tarmac4j.forge.gitlab.GitLabParser.stamp;
import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.Lazy;
import io.tarmac4j.forge.pulls.PullActivity;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.PullStatus;
import io.tarmac4j.forge.rest.JsonFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request's notes, and the rest of its history if that is asked for. */
final class GitLabActivity implements PullActivity {
  private static final Pattern OLD_BASE =
      Pattern.compile("(?:changed target branch from|deleted the) `(.+?)` (?:to `|branch\\.).*");

  private final GitLabReads api;
  private final PullRequest request;
  private final String path;
  private final List<JsonNode> notes;
  private final Lazy<List<Step>> pushes = new Lazy<>(this::readPushes);
  private final Lazy<List<Step>> steps = new Lazy<>(this::readSteps);
  private final Lazy<List<Verdict>> reviews = new Lazy<>(this::readReviews);
  private final Lazy<Optional<String>> sourceTip = new Lazy<>(this::readSourceTip);
  private final Lazy<JsonNode> approvals;

  GitLabActivity(GitLabReads api, PullRequest request) {
    this.api = api;
    this.request = request;
    this.path = GitLabReads.path(request.number());
    this.notes = api.notes(request.number());
    this.approvals = new Lazy<>(() -> api.client.get(path + "/approvals"));
  }

  @Override
  public List<Comment> comments() {
    return notes.stream()
        .filter(it -> !isSystem(it) && !StatusNote.is(it, api.bot()))
        .map(GitLabActivity::comment)
        .toList();
  }

  @Override
  public List<Verdict> reviews() {
    return reviews.get();
  }

  @Override
  public List<Step> steps() {
    return steps.get();
  }

  @Override
  public boolean mayHaveFollowedPrerequisite() {
    return noteSteps().anyMatch(it -> it.kind() == Kind.BASE);
  }

  @Override
  public Optional<String> sourceTip() {
    return sourceTip.get();
  }

  @Override
  public Optional<String> unmetRule() {
    int left = approvals.get().path("approvals_left").asInt();
    if (left > 0) {
      return Optional.of("its approval rules ask for " + left + " more");
    }
    return api.fields(request).path("blocking_discussions_resolved").asBoolean(true)
        ? Optional.empty()
        : Optional.of("it has unresolved threads");
  }

  @Override
  public Optional<List<PullStatus>> statuses(String commit) {
    return Optional.of(StatusNote.in(notes, api.bot()).of(commit));
  }

  private static Comment comment(JsonNode note) {
    // The two times of a new note can differ by some milliseconds.
    boolean edited = time(note, "updated_at").isAfter(time(note, "created_at").plusSeconds(1));
    return new Comment(
        note.path("id").asLong(),
        login(note, "author"),
        note.path("body").asText(""),
        stamp(note, "created_at"),
        edited);
  }

  /** Anyone can imitate a system note's words, but not this flag. */
  private static boolean isSystem(JsonNode note) {
    return note.path("system").asBoolean();
  }

  private List<JsonNode> systemNotes() {
    return notes.stream().filter(GitLabActivity::isSystem).toList();
  }

  /** One for each version with a new head. A change of base also makes a version. */
  private List<Step> readPushes() {
    var found = new ArrayList<Step>();
    var versions = new ArrayList<>(api.client.list(path + "/versions"));
    versions.sort(Comparator.comparingLong(it -> it.path("id").asLong()));
    for (JsonNode version : versions) {
      String head = version.path("head_commit_sha").asText("");
      if (found.isEmpty() || !found.get(found.size() - 1).value().equals(head)) {
        found.add(
            new Step(
                version.path("id").asLong(),
                Kind.PUSH,
                "",
                false,
                stamp(version, "created_at"),
                head));
      }
    }
    return found;
  }

  private List<Step> readSteps() {
    var found = new ArrayList<>(pushes.get());
    noteSteps().forEach(found::add);
    for (JsonNode event :
        api.client.listIfAllowed(path + "/resource_state_events").orElse(List.of())) {
      if (event.path("state").asText().equals("closed")) {
        found.add(step(event, Kind.CLOSE, "user", "created_at", ""));
      }
    }
    if (api.site
        .target
        .find(PullProvider.LAND_LABEL)
        .filter(request.labels()::contains)
        .isPresent()) {
      for (JsonNode event : api.client.list(path + "/resource_label_events")) {
        api.members.remember(event.path("user"));
        if (event.path("action").asText().equals("add")) {
          found.add(
              step(event, Kind.LABEL, "user", "created_at", event.at("/label/name").asText()));
        }
      }
    }
    found.sort(Comparator.comparing(Step::stamp));
    return found;
  }

  private Stream<Step> noteSteps() {
    return systemNotes().stream().flatMap(note -> Stream.ofNullable(noteStep(note)));
  }

  private static @Nullable Step noteStep(JsonNode note) {
    String text = note.path("body").asText().replaceFirst("^(<\\w+>)+", "");
    Matcher base = OLD_BASE.matcher(text);
    if (text.startsWith("changed title")) {
      return step(note, Kind.TITLE, "author", "created_at", "");
    } else if (text.startsWith("changed the description")) {
      // Several edits by one person may share a note.
      return step(note, Kind.DESCRIPTION, "author", "updated_at", "");
    } else if (text.equals("closed")) {
      return step(note, Kind.CLOSE, "author", "created_at", "");
    } else if (text.matches("changed target branch.*|deleted the .* now targets .*")) {
      return step(note, Kind.BASE, "author", "created_at", base.matches() ? base.group(1) : "");
    }
    return null;
  }

  private static Step step(JsonNode row, Kind kind, String actor, String time, String value) {
    return new Step(
        row.path("id").asLong(), kind, login(row, actor), false, stamp(row, time), value);
  }

  private List<Verdict> readReviews() {
    JsonNode asked = api.fields(request).path("reviewers");
    List<JsonNode> reviewers =
        asked.isArray() && asked.isEmpty() ? List.of() : api.client.list(path + "/reviewers");
    Stream.concat(reviewers.stream(), JsonFields.items(approvals.get().path("approved_by")))
        .forEach(it -> api.members.remember(it.path("user")));
    return new GitLabReviews(request, systemNotes(), pushes, api::mayWrite)
        .of(approvals.get(), reviewers);
  }

  private Optional<String> readSourceTip() {
    return GitLabParser.projectPath(request.fork())
        .flatMap(
            project -> api.client.ifAllowed(project + GitLabReads.branchPath(request.branch())))
        .map(branch -> branch.at("/commit/id").asText());
  }
}
