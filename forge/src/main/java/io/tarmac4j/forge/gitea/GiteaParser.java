package io.tarmac4j.forge.gitea;

import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.Protection;
import io.tarmac4j.forge.pulls.PullActivity;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.Stamp;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.messages.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads Gitea's JSON as the shared records. */
final class GiteaParser {
  private static final Pattern DRAFT = Pattern.compile("(?i)^(WIP:|\\[WIP])\\s*");

  private GiteaParser() {}

  static PullRequest request(JsonNode pull) {
    boolean open = pull.path("state").asText().equals("open");
    boolean merged = pull.path("merged").asBoolean();
    String title = pull.path("title").asText();
    String label = pull.at("/head/label").asText();
    // A request made by AGit has no branch, and a deleted fork has no name.
    boolean own = !label.isEmpty() && pull.at("/head/repo_id").equals(pull.at("/base/repo_id"));
    return new PullRequest(
        pull.path("number").asLong(),
        pull.path("html_url").asText(),
        merged
            ? PullRequest.State.MERGED
            : open ? PullRequest.State.OPEN : PullRequest.State.CLOSED,
        pull.path("draft").asBoolean() || DRAFT.matcher(title).find(),
        withoutDraftPrefix(title),
        pull.path("body").asText(""),
        login(pull),
        pull.at("/base/ref").asText().startsWith("refs/")
            ? pull.at("/base/label").asText()
            : pull.at("/base/ref").asText(),
        pull.at("/head/sha").asText(),
        label.isEmpty() ? pull.at("/head/ref").asText() : label,
        own ? null : pull.at("/head/repo/full_name").asText("(deleted)"),
        pull.path("labels").findValuesAsText("name"),
        pull.at("/base/repo/private").asBoolean(true)
            || pull.at("/base/repo/internal").asBoolean()
            || !pull.at("/base/repo/owner/visibility").asText("public").equals("public"),
        time(pull, "created_at"),
        time(pull, "updated_at"),
        open ? null : time(pull, merged ? "merged_at" : "closed_at"),
        pull.path("merge_commit_sha").textValue());
  }

  /** Comments, reviews and events are rows of one table, so their ids give their order. */
  static PullActivity activity(PullRequest request, JsonNode timeline, List<JsonNode> reviews) {
    var comments = new ArrayList<PullActivity.Comment>();
    var steps = new ArrayList<PullActivity.Step>();
    var reviewStamps = new HashMap<Long, Stamp>();
    Instant lastEvent = request.createdAt();
    for (JsonNode event : timeline) {
      if (event.isNull()) {
        continue;
      }
      var stamp = new Stamp(time(event, "created_at"), event.path("id").asLong());
      Instant updated = time(event, "updated_at");
      lastEvent = Collections.max(List.of(lastEvent, updated, stamp.time()));
      switch (event.path("type").asText()) {
        case "comment" -> comments.add(comment(event, stamp));
        case "review" -> {
          reviewStamps.put(event.path("review_id").asLong(), stamp);
          if (!event.path("body").asText().isBlank()) {
            comments.add(comment(event, stamp));
          }
        }
        default -> addSteps(request, event, stamp, steps);
      }
    }
    // An edit of the description leaves no event, and shows only in the request's time.
    if (request.updatedAt().isAfter(lastEvent.plusSeconds(1))) {
      steps.add(
          new PullActivity.Step(
              0, PullActivity.Kind.DESCRIPTION, "", false, new Stamp(request.updatedAt(), 0), ""));
    }
    return new PullActivity.Whole(comments, reviews(reviews, reviewStamps), steps);
  }

  private static PullActivity.Comment comment(JsonNode event, Stamp stamp) {
    boolean edited = time(event, "updated_at").isAfter(stamp.time());
    return new PullActivity.Comment(
        stamp.sequence(), login(event), event.path("body").asText(), stamp, edited);
  }

  static Protection protection(JsonNode branch) {
    if (!branch.path("protected").asBoolean()) {
      return Protection.NONE;
    } else if (!branch.has("required_approvals")) {
      return Protection.UNREADABLE;
    }
    var checks = new ArrayList<String>();
    if (branch.path("enable_status_check").asBoolean()) {
      branch.path("status_check_contexts").forEach(name -> checks.add(name.asText()));
      // A rule that names no check requires all that there are.
      if (checks.isEmpty()) {
        checks.add("*");
      }
    }
    return new Protection(true, true, branch.path("required_approvals").asInt(), checks);
  }

  private static void addSteps(
      PullRequest request, JsonNode event, Stamp stamp, List<PullActivity.Step> steps) {
    String actor = login(event);
    // Only its author and those who may write can change a request.
    boolean byWriter = !actor.equalsIgnoreCase(request.author());
    String value = "";
    PullActivity.Kind kind = null;
    switch (event.path("type").asText()) {
      case "pull_push" -> {
        JsonNode push = Json.object(event.path("body").asText("{}"));
        JsonNode commits = push.path("commit_ids");
        value = commits.path(commits.size() - 1).asText();
        // A change of base replaces the records of all pushes by one of its own.
        boolean onlyRebased =
            !push.path("is_force_push").asBoolean()
                && steps.stream()
                    .skip(Math.max(0, steps.size() - 1))
                    .anyMatch(
                        it ->
                            it.kind() == PullActivity.Kind.BASE
                                && it.actor().equals(actor)
                                && stamp.time().isBefore(it.stamp().time().plusSeconds(30)));
        if (push.path("is_force_push").asBoolean() && commits.size() == 2) {
          // A force push deletes the earlier records, and names the head that it replaced.
          steps.add(
              new PullActivity.Step(
                  0, PullActivity.Kind.HEAD, actor, byWriter, stamp, commits.path(0).asText()));
        }
        kind = onlyRebased ? PullActivity.Kind.HEAD : PullActivity.Kind.PUSH;
      }
      case "change_title" -> {
        String before = withoutDraftPrefix(event.path("old_title").asText());
        boolean same = before.equals(withoutDraftPrefix(event.path("new_title").asText()));
        kind = same ? null : PullActivity.Kind.TITLE;
      }
      case "change_target_branch" -> {
        kind = PullActivity.Kind.BASE;
        value = event.path("old_ref").asText();
      }
      case "label" -> {
        kind = event.path("body").asText().equals("1") ? PullActivity.Kind.LABEL : null;
        value = event.at("/label/name").asText();
        // Anyone can open a request with labels, but only a writer can add one later. Those
        // of the first kind are recorded before the first push.
        byWriter |=
            stamp.time().isAfter(request.createdAt().plusSeconds(30))
                || steps.stream().anyMatch(it -> it.kind() == PullActivity.Kind.PUSH);
      }
      case "close" -> kind = PullActivity.Kind.CLOSE;
      default -> {}
    }
    if (kind != null) {
      steps.add(new PullActivity.Step(stamp.sequence(), kind, actor, byWriter, stamp, value));
    }
  }

  private static List<PullActivity.Verdict> reviews(List<JsonNode> rows, Map<Long, Stamp> stamps) {
    // Asking for a review again moves "official" from a veto to the row of that request.
    Set<String> writers =
        rows.stream()
            .filter(it -> it.path("official").asBoolean())
            .map(GiteaParser::login)
            .collect(Collectors.toSet());
    var latest = new LinkedHashMap<String, PullActivity.Verdict>();
    for (JsonNode row : rows) {
      String who = login(row);
      Vote.Kind kind =
          switch (row.path("state").asText()) {
            case "APPROVED" -> Vote.Kind.APPROVE;
            case "REQUEST_CHANGES" -> Vote.Kind.DISAPPROVE;
            case "REQUEST_REVIEW" -> latest.containsKey(who) ? null : Vote.Kind.PENDING;
            default -> null;
          };
      if (kind == null || who.isEmpty()) {
        continue;
      }
      latest.remove(who);
      if (!row.path("dismissed").asBoolean()) {
        long id = row.path("id").asLong();
        boolean byWriter =
            kind == Vote.Kind.DISAPPROVE ? writers.contains(who) : row.path("official").asBoolean();
        Stamp stamp = stamps.getOrDefault(id, new Stamp(time(row, "submitted_at"), 0));
        String commit = row.path("commit_id").asText("");
        latest.put(
            who,
            new PullActivity.Verdict(
                id, who, kind, commit.isEmpty() ? null : commit, stamp, byWriter));
      }
    }
    return List.copyOf(latest.values());
  }

  static CommitCheck check(JsonNode status) {
    // Gitea's own CI reports a cancelled run as a failure.
    boolean cancelled = status.path("description").asText().equals("Has been cancelled");
    CommitCheck.State state =
        switch (status.path("status").asText()) {
          case "success" -> CommitCheck.State.SUCCESS;
          case "pending" -> CommitCheck.State.PENDING;
          case "failure" -> cancelled ? CommitCheck.State.CANCELLED : CommitCheck.State.FAILURE;
          default -> CommitCheck.State.CANCELLED;
        };
    return new CommitCheck(
        status.path("context").asText(), state, status.path("target_url").textValue());
  }

  private static String withoutDraftPrefix(String title) {
    return DRAFT.matcher(title).replaceFirst("");
  }

  private static String login(JsonNode item) {
    return item.at("/user/login").asText("");
  }
}
