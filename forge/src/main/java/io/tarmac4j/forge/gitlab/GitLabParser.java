package io.tarmac4j.forge.gitlab;

import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.Stamp;
import io.tarmac4j.forge.rest.JsonFields;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads GitLab's JSON of requests and rules. */
final class GitLabParser {
  /** The name of a fork that is gone. */
  static final String DELETED = "(deleted)";

  /** A list of requests has only a fork's id, and asking for each name would use up the quota. */
  private static final String FORK = "project-";

  private static final Pattern DRAFT =
      Pattern.compile("(?i)^(?:(?:\\[draft]|\\(draft\\)|draft:)\\s*+)++");
  private static final Pattern FIXES =
      Pattern.compile(
          "(?i)\\b(?:clos(?:e[sd]?|ing)|fix(?:e[sd]|ing)?|resolv(?:e[sd]?|ing)|implement(?:s|ed|ing)?):? ++"
              + "((?:(?:issues? ++)?#\\d{1,15}\\b *+,? *+(?:and ++)?){1,100})");

  private GitLabParser() {}

  static PullRequest request(JsonNode request, JsonNode project) {
    // A request is "locked" while GitLab itself is merging it.
    PullRequest.State state =
        switch (request.path("state").asText()) {
          case "merged" -> PullRequest.State.MERGED;
          case "closed" -> PullRequest.State.CLOSED;
          default -> PullRequest.State.OPEN;
        };
    String title = request.path("title").asText();
    JsonNode source = request.path("source_project_id");
    String endField = state == PullRequest.State.MERGED ? "merged_at" : "closed_at";
    return new PullRequest(
        request.path("iid").asLong(),
        request.path("web_url").asText(),
        state,
        request.path("draft").asBoolean() || DRAFT.matcher(title).find(),
        DRAFT.matcher(title).replaceFirst(""),
        request.path("description").asText(""),
        login(request, "author"),
        request.path("target_branch").asText(),
        request.path("sha").asText(""),
        request.path("source_branch").asText(),
        source.equals(request.path("target_project_id"))
            ? null
            : source.isNumber() ? FORK + source.asLong() : DELETED,
        JsonFields.items(request.path("labels")).map(JsonNode::asText).toList(),
        !project.path("visibility").asText().equals("public")
            || project.path("merge_requests_access_level").asText().equals("private"),
        time(request, "created_at"),
        time(request, "updated_at"),
        state == PullRequest.State.OPEN
            ? null
            : time(request, request.hasNonNull(endField) ? endField : "updated_at"),
        request.path("merge_commit_sha").textValue());
  }

  /** The API's path for a fork; for null, that of the target's own project. */
  static Optional<String> projectPath(@Nullable String fork) {
    return fork == null
        ? Optional.of("")
        : Optional.of(fork)
            .filter(it -> it.matches(FORK + "\\d+"))
            .map(it -> it.replace(FORK, "projects/"));
  }

  /** The most approvals that any one rule for this branch asks for. */
  static int requiredApprovals(List<JsonNode> rules, String branch, boolean isProtected) {
    return rules.stream()
        .filter(rule -> rule.path("rule_type").asText("regular").matches("regular|any_approver"))
        .filter(rule -> appliesTo(rule, branch, isProtected))
        .mapToInt(rule -> rule.path("approvals_required").asInt())
        .max()
        .orElse(0);
  }

  static List<Long> fixedIssues(String text) {
    return FIXES
        .matcher(text)
        .results()
        .flatMap(list -> Stream.of(list.group(1).split("\\D+", -1)))
        .filter(digits -> !digits.isEmpty())
        .map(Long::valueOf)
        .distinct()
        .toList();
  }

  /** A deleted account's doings are shown as those of "ghost". */
  static String login(JsonNode item, String field) {
    return item.path(field).path("username").asText("ghost");
  }

  /** Times have milliseconds, so they order things by themselves. */
  static Stamp stamp(JsonNode item, String field) {
    return new Stamp(time(item, field), 0);
  }

  private static boolean appliesTo(JsonNode rule, String branch, boolean isProtected) {
    if (rule.path("applies_to_all_protected_branches").asBoolean()) {
      return isProtected;
    }
    JsonNode branches = rule.path("protected_branches");
    return branches.isEmpty() || JsonFields.items(branches).anyMatch(it -> covers(it, branch));
  }

  /** Whether a protected branch's name, in which {@code *} stands for any text, matches. */
  static boolean covers(JsonNode protectedBranch, String branch) {
    return branch.matches(
        Pattern.quote(protectedBranch.path("name").asText()).replace("*", "\\E.*\\Q"));
  }
}
