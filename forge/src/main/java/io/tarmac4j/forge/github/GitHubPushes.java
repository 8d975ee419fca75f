package io.tarmac4j.forge.github;

import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.PullActivity;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.rest.JsonFields;
import io.tarmac4j.forge.rest.RepositoryClient;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * The pushes to a request's branch.
 *
 * @param steps every push if {@code complete}, and otherwise only the forced ones
 * @param complete whether the branch's activity could be read, and has the request's head
 * @param lastForced when the branch was last rewritten
 */
record GitHubPushes(List<PullActivity.Step> steps, boolean complete, Instant lastForced) {
  /** Stands for a commit that is not known, except that it came before the head. */
  private static final String AN_EARLIER_COMMIT = ObjectId.zeroId().name();

  static GitHubPushes read(RepositoryClient client, PullRequest request, List<JsonNode> timeline) {
    List<JsonNode> forced =
        timeline.stream()
            .filter(it -> it.path("event").asText().equals("head_ref_force_pushed"))
            .toList();
    List<JsonNode> records = activity(client, request);
    Instant lastForced =
        Stream.concat(
                forced.stream().map(it -> time(it, "created_at")),
                records.stream()
                    .filter(it -> is(it, "force_push"))
                    .map(it -> time(it, "timestamp")))
            .max(Comparator.naturalOrder())
            .orElse(Instant.MIN);
    boolean complete =
        records.stream().anyMatch(it -> it.path("after").asText().equals(request.head()));
    Stream<PullActivity.Step> steps =
        complete
            ? records.stream().map(it -> step(it, "timestamp", "after"))
            : forced.stream().map(it -> step(it, "created_at", "commit_id"));
    return new GitHubPushes(steps.toList(), complete, lastForced);
  }

  Optional<String> tip() {
    return complete ? Optional.of(steps.get(steps.size() - 1).value()) : Optional.empty();
  }

  /** After a force push GitHub may point a review at the new head, which its reviewer never saw. */
  @Nullable String reviewedCommit(@Nullable String claimed, Instant reviewed) {
    if (lastForced.isBefore(reviewed)) {
      return claimed;
    }
    return steps.stream()
        .filter(it -> complete && it.stamp().time().isBefore(reviewed))
        .reduce((earlier, later) -> later)
        .map(PullActivity.Step::value)
        .orElse(AN_EARLIER_COMMIT);
  }

  /** The last hundred pushes since the branch was made, oldest first. A fork may be unreadable. */
  private static List<JsonNode> activity(RepositoryClient client, PullRequest request) {
    String fork = request.fork();
    if (fork != null && !fork.contains("/")) {
      return List.of();
    }
    String path =
        (fork == null ? "" : "repos/" + fork)
            + "/activity?per_page=100&ref="
            + RepositoryClient.encode("refs/heads/" + request.branch());
    Instant end = Objects.requireNonNullElse(request.closedAt(), Instant.MAX);
    var records = new ArrayList<JsonNode>();
    Comparator<JsonNode> byTime =
        Comparator.comparing(it -> GitHubParser.stamp(it, "timestamp").time());
    List<JsonNode> newestFirst =
        client.ifAllowed(path).stream()
            .flatMap(JsonFields::items)
            .sorted(byTime.thenComparing(it -> it.path("id").asLong()).reversed())
            .toList();
    for (JsonNode record : newestFirst) {
      if (!is(record, "branch_deletion") && !time(record, "timestamp").isAfter(end)) {
        records.add(0, record);
        if (is(record, "branch_creation")) {
          break;
        }
      }
    }
    return records;
  }

  private static boolean is(JsonNode record, String type) {
    return record.path("activity_type").asText().equals(type);
  }

  private static PullActivity.Step step(JsonNode row, String timeField, String commitField) {
    return new PullActivity.Step(
        row.path("id").asLong(),
        PullActivity.Kind.PUSH,
        GitHubParser.login(row, "actor"),
        false,
        GitHubParser.stamp(row, timeField),
        row.path(commitField).asText(""));
  }
}
