package io.tarmac4j.forge.github;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.tarmac4j.forge.pulls.Protection;
import io.tarmac4j.forge.rest.JsonFields;
import io.tarmac4j.forge.rest.RepositoryClient;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A branch's classic protection and its rulesets.
 *
 * @param classic missing if there is none; null if the bot may not read it
 * @param rules those of the active rulesets; null if the bot may not read them
 */
record GitHubRules(JsonNode branch, @Nullable JsonNode classic, @Nullable List<JsonNode> rules) {
  /** The settings that the bot cannot enforce, by their fields in both kinds of protection. */
  private static final Map<String, String> UNENFORCEABLE =
      Map.of(
          "/required_pull_request_reviews/require_code_owner_reviews", "reviews by code owners",
          "/parameters/require_code_owner_review", "reviews by code owners",
          "/required_pull_request_reviews/require_last_push_approval",
              "an approval of the last push by someone else",
          "/parameters/require_last_push_approval", "an approval of the last push by someone else",
          "/required_conversation_resolution/enabled", "resolved conversations",
          "/parameters/required_review_thread_resolution", "resolved conversations");

  /** Empty if there is no such branch. */
  static Optional<GitHubRules> read(RepositoryClient client, String name, String defaultBranch) {
    String path = "/branches/" + GitHubSite.encode(name);
    return client
        .find(path, () -> client.get("/branches/" + GitHubSite.encode(defaultBranch)))
        .map(
            branch -> {
              // A branch that only rulesets protect is "protected" too.
              boolean hasClassic =
                  branch.path("protected").asBoolean()
                      && branch.at("/protection/enabled").asBoolean(true);
              return new GitHubRules(
                  branch,
                  hasClassic
                      ? client.ifAllowed(path + "/protection").orElse(null)
                      : MissingNode.getInstance(),
                  rulesOf(client, name).orElse(null));
            });
  }

  /** The rules for a branch of this name, which need not exist. */
  static Optional<List<JsonNode>> rulesOf(RepositoryClient client, String name) {
    return client.listIfAllowed("/rules/branches/" + GitHubSite.encode(name));
  }

  Protection protection() {
    var checks = new LinkedHashSet<String>();
    JsonFields.items(branch.at("/protection/required_status_checks/contexts"))
        .forEach(it -> checks.add(it.asText()));
    int approvals = 0;
    for (JsonNode source : sources()) {
      JsonFields.items(source.at("/required_status_checks/contexts"))
          .forEach(it -> checks.add(it.asText()));
      checks.addAll(source.at("/parameters/required_status_checks").findValuesAsText("context"));
      approvals = Math.max(approvals, source.findPath("required_approving_review_count").asInt());
    }
    boolean isProtected =
        branch.path("protected").asBoolean() || approvals > 0 || !checks.isEmpty();
    return new Protection(
        isProtected, isReadable() && unenforceable().isEmpty(), approvals, List.copyOf(checks));
  }

  /** Plans without rulesets refuse to list them, even for a branch that nothing protects. */
  boolean isReadable() {
    return classic != null && (rules != null || !branch.path("protected").asBoolean());
  }

  /** What the rules require that the REST API does not let the bot judge. */
  List<String> unenforceable() {
    var found = new TreeSet<String>();
    for (JsonNode source : sources()) {
      UNENFORCEABLE.forEach(
          (field, words) -> {
            if (source.at(field).asBoolean()) {
              found.add(words);
            }
          });
      if (!source.at("/parameters/required_reviewers").isEmpty()) {
        found.add("reviews by named teams");
      } else if (source
          .path("type")
          .asText()
          .matches("workflows|required_deployments|code_scanning")) {
        found.add(source.path("type").asText().replace("required_", "").replace('_', ' '));
      }
    }
    return List.copyOf(found);
  }

  private List<JsonNode> sources() {
    return Stream.concat(Stream.ofNullable(classic), Stream.ofNullable(rules).flatMap(List::stream))
        .toList();
  }
}
