package io.tarmac4j.forge.gitlab;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.AccessReport;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.rest.JsonFields;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Names each setting and right that the bot lacks on a project. */
record GitLabAccessCheck(GitLabReads api, AccessReport report) {
  private static final Duration EXPIRES_SOON = Duration.ofDays(30);

  String run(String trunk) {
    Target target = api.site.target;
    JsonNode project = api.client.get("");
    String bot = api.bot();
    report.require(!project.path("archived").asBoolean(), "the project is archived");
    report.require(
        !project.path("merge_requests_access_level").asText().equals("disabled"),
        "turn on merge requests in the project's settings");
    report.require(
        api.mayWrite(bot), bot + " must be a member of the project, as a Developer or more");
    Optional<JsonNode> branch = api.branch(trunk);
    report.require(branch.isPresent(), "there is no branch " + trunk);
    if (branch.isPresent()) {
      report.require(
          branch.get().path("can_push").asBoolean(),
          "the protection of %s must have %s under \"Allowed to push and merge\""
              .formatted(trunk, bot));
      report.require(
          api.protection(trunk).readable() || !target.get(Keys.VOTING_CRITERIA).isEmpty(),
          "the bot cannot read the project's approval rules: give it a higher role, or set voting_criteria");
    }
    checkToken();
    if (!target.get(Keys.CI_CHECKS).isEmpty()) {
      checkStaging(target.get(Keys.CI_BRANCH_PREFIX));
    }
    target
        .find(PullProvider.LAND_LABEL)
        .ifPresent(
            name ->
                report.require(
                    api.client.list("/labels").stream()
                        .anyMatch(it -> it.path("name").asText().equals(name)),
                    "there is no label " + name + " (land_label)"));
    return report.finish("GitLab knows the bot as %s, which may push to %s".formatted(bot, trunk));
  }

  private void checkToken() {
    JsonNode token = api.client.ifAllowed("personal_access_tokens/self").orElse(null);
    report.advise(token != null, "the scopes of forge_token were not tested");
    if (token != null) {
      report.require(
          JsonFields.items(token.path("scopes")).anyMatch(it -> it.asText().equals("api")),
          "forge_token needs the scope api");
      // Dates in this form sort as text.
      String expires = token.path("expires_at").asText("9999");
      report.advise(
          expires.compareTo(api.clock().instant().plus(EXPIRES_SOON).toString()) > 0,
          "forge_token expires on " + expires);
    }
  }

  private void checkStaging(String prefix) {
    Optional<List<JsonNode>> rules = api.client.listIfAllowed("/protected_branches");
    report.advise(rules.isPresent(), "whether the staging branches are unprotected was not tested");
    for (JsonNode rule : rules.orElse(List.of())) {
      report.require(
          !GitLabParser.covers(rule, prefix + "0"),
          "the rule %s protects the staging branches, which would give a request's code the protected variables"
              .formatted(rule.path("name").asText()));
    }
  }
}
