package io.tarmac4j.forge.github;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.AccessReport;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.rest.JsonFields;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Names each setting and right that the bot lacks on a repository. */
record GitHubAccessCheck(GitHubSite site, AccessReport report) {
  /** The rules of a ruleset that refuse any push by someone who may not bypass them. */
  private static final Set<String> AGAINST_PUSHES =
      Set.of(
          "update",
          "pull_request",
          "required_status_checks",
          "merge_queue",
          "required_deployments",
          "workflows",
          "code_scanning");

  /** The rules about the commits and files that are pushed. */
  private static final String ON_CONTENT = "commit.*_pattern|file_.*_restriction|max_file_.*";

  String run(String bot, String trunk) {
    RepositoryClient client = site.client;
    Target target = site.target;
    JsonNode repository = client.get("");
    report.require(!repository.path("archived").asBoolean(), "the repository is archived");
    GitHubApp app = site.app;
    if (app == null) {
      report.require(
          repository.at("/permissions/push").asBoolean(),
          bot + " may not write: give it the Write role");
      checkScopes();
    } else {
      checkPermissions(app.installation().path("permissions"));
    }
    Optional<GitHubRules> rules =
        GitHubRules.read(client, trunk, repository.path("default_branch").asText());
    report.require(rules.isPresent(), "there is no branch " + trunk);
    rules.ifPresent(
        it -> checkTrunk(it, trunk, bot, repository.at("/permissions/admin").asBoolean()));
    if (!target.get(Keys.CI_CHECKS).isEmpty()) {
      String prefix = target.get(Keys.CI_BRANCH_PREFIX);
      Set<String> against = new HashSet<>(AGAINST_PUSHES);
      against.addAll(List.of("creation", "deletion"));
      checkRulesets(
          GitHubRules.rulesOf(client, prefix + "0").orElse(List.of()),
          against,
          "branches under " + prefix);
    }
    target
        .find(PullProvider.LAND_LABEL)
        .ifPresent(
            name ->
                report.require(
                    client.list("/labels").stream()
                        .anyMatch(it -> it.path("name").asText().equals(name)),
                    "there is no label " + name + " (land_label)"));
    return report.finish(
        "GitHub knows the bot as %s, which may write to %s".formatted(bot, target.repository()));
  }

  private void checkScopes() {
    RestResponse user = site.rest.get("user");
    if (!user.headers().containsKey("x-oauth-scopes")) {
      report.advise(
          false,
          "GitHub does not show a fine-grained token's permissions, so those for writing were not tested");
      return;
    }
    List<String> scopes = List.of(user.header("X-OAuth-Scopes").split("\\s*,\\s*", -1));
    report.require(
        scopes.contains("repo") || scopes.contains("public_repo"),
        "forge_token needs the scope repo");
    report.require(
        scopes.contains("workflow"),
        "forge_token needs the scope workflow, to land changes to .github/workflows");
  }

  private void checkPermissions(JsonNode granted) {
    for (String name : List.of("contents", "pull_requests", "statuses", "workflows")) {
      report.require(
          granted.path(name).asText().equals("write"),
          "the App needs the permission %s: write".formatted(name));
    }
    report.advise(
        granted.path("issues").asText().equals("write"),
        "without the permission issues: write, the bot cannot close issues");
  }

  private void checkTrunk(GitHubRules rules, String trunk, String bot, boolean isAdmin) {
    Target target = site.target;
    boolean ownCriteria = !target.get(Keys.VOTING_CRITERIA).isEmpty();
    report.require(
        ownCriteria || rules.isReadable(),
        "the bot cannot read the protection of %s: give an App read access to administration or an account the Admin role, or set voting_criteria"
            .formatted(trunk));
    report.require(
        ownCriteria || rules.unenforceable().isEmpty(),
        "%s requires %s, which the bot cannot enforce: set voting_criteria to land without them"
            .formatted(trunk, String.join(" and ", rules.unenforceable())));
    boolean needsChecks =
        !target.get(Keys.CI_CHECKS).isEmpty()
            || !target.get(PullProvider.HEAD_CHECKS).isEmpty()
            || !rules.protection().requiredChecks().isEmpty();
    String tip = "/commits/" + rules.branch().at("/commit/sha").asText();
    report.require(
        !needsChecks || site.client.ifAllowed(tip + "/check-runs?per_page=1").isPresent(),
        "the bot cannot read check runs: use an App with the permission checks: read, or a classic token");
    Set<String> against = new HashSet<>(AGAINST_PUSHES);
    if (target.get(Keys.MERGE_METHOD) == MergeMethod.MERGE) {
      against.add("required_linear_history");
    }
    if (target.find(Keys.SIGNING_KEY).isEmpty()) {
      against.add("required_signatures");
    }
    checkRulesets(Objects.requireNonNullElse(rules.rules(), List.of()), against, trunk);
    List<String> skipped =
        Stream.ofNullable(rules.rules())
            .flatMap(List::stream)
            .map(it -> it.path("type").asText())
            .filter(
                it ->
                    (against.contains(it) && !AGAINST_PUSHES.contains(it))
                        || it.matches(ON_CONTENT))
            .distinct()
            .toList();
    report.advise(
        skipped.isEmpty(),
        "a bypass skips %s on %s, and the bot does not enforce that"
            .formatted(String.join(" and ", skipped), trunk));
    JsonNode classic = rules.classic();
    report.advise(
        classic != null,
        "whether the protection of %s lets the bot push was not tested".formatted(trunk));
    if (classic != null && (!isAdmin || classic.at("/enforce_admins/enabled").asBoolean())) {
      checkClassic(classic, "the protection of " + trunk, bot, against);
    }
  }

  private void checkClassic(JsonNode classic, String name, String bot, Set<String> against) {
    JsonNode reviews = classic.path("required_pull_request_reviews");
    report.require(
        reviews.isMissingNode() || mayInclude(reviews.path("bypass_pull_request_allowances"), bot),
        "%s must allow %s to bypass required pull requests".formatted(name, bot));
    report.require(
        !classic.hasNonNull("restrictions") || mayInclude(classic.path("restrictions"), bot),
        "%s must list %s among those who may push".formatted(name, bot));
    report.require(
        classic.at("/required_status_checks/contexts").isEmpty(),
        name
            + " requires checks of the pushed commit itself: move them to a ruleset that the bot may bypass");
    for (String rule : List.of("required_linear_history", "required_signatures")) {
      report.require(
          !against.contains(rule) || !classic.path(rule).path("enabled").asBoolean(),
          "%s has %s, which the bot's commits would not meet".formatted(name, rule));
    }
    report.require(!classic.at("/lock_branch/enabled").asBoolean(), name + " locks the branch");
  }

  /** Whether a list of users, teams and Apps has the bot. A team is taken on trust. */
  private static boolean mayInclude(JsonNode actors, String bot) {
    return !actors.path("teams").isEmpty()
        || JsonFields.items(actors.path("users"))
            .anyMatch(it -> it.path("login").asText().equalsIgnoreCase(bot))
        || JsonFields.items(actors.path("apps"))
            .anyMatch(it -> bot.equals(it.path("slug").asText() + "[bot]"));
  }

  private void checkRulesets(List<JsonNode> rules, Set<String> against, String branches) {
    var byRuleset = new TreeMap<Long, Set<String>>();
    for (JsonNode rule : rules) {
      if (against.contains(rule.path("type").asText())) {
        byRuleset
            .computeIfAbsent(rule.path("ruleset_id").asLong(), id -> new TreeSet<>())
            .add(rule.path("type").asText());
      }
    }
    byRuleset.forEach(
        (id, types) -> {
          JsonNode ruleset =
              site.client.ifAllowed("/rulesets/" + id).orElseGet(Json.mapper()::createObjectNode);
          String name = ruleset.path("name").asText(id.toString());
          String bypass = ruleset.path("current_user_can_bypass").asText("");
          report.advise(
              !bypass.isEmpty(),
              "whether the bot may bypass the ruleset \"%s\" was not tested".formatted(name));
          report.require(
              bypass.matches("always|exempt|"),
              "the ruleset \"%s\" stops the bot on %s (%s): add the bot to its bypass list, as \"Always\""
                  .formatted(name, branches, String.join(", ", types)));
        });
  }
}
