package io.tarmac4j.forge.github;

import static io.tarmac4j.forge.rest.JsonFields.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.Stamp;
import io.tarmac4j.forge.rest.JsonFields;

/** Reads GitHub's JSON of requests and people. */
final class GitHubParser {
  /** GitHub's own name for a deleted account. */
  static final String NOBODY = "ghost";

  private GitHubParser() {}

  static PullRequest request(JsonNode pull) {
    boolean open = pull.path("state").asText().equals("open");
    boolean merged = pull.hasNonNull("merged_at");
    boolean own = pull.at("/head/repo/id").equals(pull.at("/base/repo/id"));
    return new PullRequest(
        pull.path("number").asLong(),
        pull.path("html_url").asText(),
        merged
            ? PullRequest.State.MERGED
            : open ? PullRequest.State.OPEN : PullRequest.State.CLOSED,
        pull.path("draft").asBoolean(),
        pull.path("title").asText(),
        pull.path("body").asText(""),
        login(pull, "user"),
        pull.at("/base/ref").asText(),
        pull.at("/head/sha").asText(),
        pull.at("/head/ref").asText(),
        own ? null : pull.at("/head/repo/full_name").asText("(deleted)"),
        JsonFields.items(pull.path("labels")).map(it -> it.path("name").asText()).toList(),
        pull.at("/base/repo/private").asBoolean(true),
        time(pull, "created_at"),
        time(pull, "updated_at"),
        open ? null : time(pull, "closed_at"),
        // Until it is merged, this names a trial merge.
        merged ? pull.path("merge_commit_sha").textValue() : null);
  }

  static String login(JsonNode item, String field) {
    return item.path(field).path("login").asText(NOBODY);
  }

  /** Ids of different kinds of thing share no order, so only the time counts. */
  static Stamp stamp(JsonNode item, String field) {
    return new Stamp(time(item, field), 0);
  }
}
