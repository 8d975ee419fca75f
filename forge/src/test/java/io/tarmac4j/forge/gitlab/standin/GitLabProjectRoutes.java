package io.tarmac4j.forge.gitlab.standin;

import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.SiteServer;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.testing.PullFixture;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The stand-in's routes for people, projects, branches and issues. */
record GitLabProjectRoutes(GitLabStandIn site, GitLabJson json) {
  private static final Map<String, Integer> LEVELS =
      Map.of(
          PullFixture.LANDER, 40, StandIn.BOT, 40, PullFixture.WRITER, 30, PullFixture.AUTHOR, 20);

  void add() {
    SiteServer server = site.server;
    server.route("GET", "/user", call -> ApiAnswer.ok(GitLabJson.user(call.user())));
    server.route("GET", "/users", this::users);
    server.route("GET", "/users/{user}", this::profile);
    server.route(
        "GET",
        "/personal_access_tokens/self",
        call ->
            ApiAnswer.ok(
                Fields.of(
                    "scopes",
                    site.scopes,
                    "expires_at",
                    site.clock.instant().plus(Duration.ofDays(9)).toString().substring(0, 10))));
    server.route("GET", "/projects/{id}", call -> ApiAnswer.ok(json.project(site.isFork(call))));
    server.route("GET", "/projects/{id}/repository/branches/{name}", this::branch);
    site.route("DELETE", "/repository/branches/{name}", this::deleteBranch);
    site.route("GET", "/members/all/{user}", this::member);
    site.route(
        "GET",
        "/members/all",
        call ->
            site.list(
                call,
                LEVELS.keySet().stream()
                    .filter(it -> call.parameter("user_ids[]", "").equals("" + GitLabJson.id(it)))
                    .map(GitLabJson::user)
                    .toList()));
    site.route(
        "GET", "/labels", call -> site.list(call, List.of(Map.of("name", PullFixture.LABEL))));
    site.route(
        "GET",
        "/protected_branches",
        call ->
            site.list(
                call, site.protectedBranches.stream().map(it -> Map.of("name", it)).toList()));
    site.route("GET", "/approval_rules", this::approvalRules);
    site.route("GET", "/issues/{iid}", this::issue);
    site.route("PUT", "/issues/{iid}", this::closeIssue);
  }

  private String login(ApiCall call) {
    return StandIn.NAMES.keySet().stream()
        .filter(it -> call.variable("user").equals("" + GitLabJson.id(it)))
        .findAny()
        .orElseThrow(() -> site.fault(404).thrown());
  }

  private ApiAnswer users(ApiCall call) {
    return site.list(
        call,
        StandIn.NAMES.keySet().stream()
            .filter(call.parameter("username", "")::equals)
            .map(GitLabJson::user)
            .toList());
  }

  private ApiAnswer profile(ApiCall call) {
    String login = login(call);
    return ApiAnswer.ok(
        GitLabJson.user(login)
            .put("public_email", login.equals(PullFixture.WRITER) ? "" : login + "@example.org"));
  }

  private ApiAnswer member(ApiCall call) {
    Integer level = LEVELS.get(login(call));
    return level == null
        ? site.fault(404)
        : ApiAnswer.ok(GitLabJson.user(login(call)).put("access_level", level));
  }

  private ApiAnswer branch(ApiCall call) {
    String name = call.variable("name");
    String tip =
        site.repositories
            .tip(site.isFork(call), name)
            .orElseThrow(() -> ApiAnswer.error(404, "404 Branch Not Found").thrown());
    return ApiAnswer.ok(
        Fields.of(
            "name",
            name,
            "commit",
            Map.of("id", tip),
            "protected",
            site.protectedBranches.contains(name),
            "can_push",
            site.botMayPush));
  }

  private ApiAnswer deleteBranch(ApiCall call) {
    var unused = branch(call);
    site.repositories.deleteBranch(call.user(), call.variable("name"));
    return ApiAnswer.empty(204);
  }

  private ApiAnswer approvalRules(ApiCall call) {
    var forTrunk =
        Fields.of(
            "rule_type",
            "any_approver",
            "approvals_required",
            site.requiredApprovals,
            "protected_branches",
            List.of(Map.of("name", "ma*")));
    var forOthers =
        Fields.of(
            "rule_type",
            "regular",
            "approvals_required",
            9,
            "protected_branches",
            List.of(Map.of("name", "stable")));
    return site.requiredApprovals < 0
        ? site.fault(404)
        : site.list(call, List.of(forTrunk, forOthers));
  }

  private ApiAnswer issue(ApiCall call) {
    Boolean open = site.issues.get(Long.valueOf(call.variable("iid")));
    return open == null
        ? site.fault(404)
        : ApiAnswer.ok(Fields.of("state", open ? "opened" : "closed"));
  }

  private ApiAnswer closeIssue(ApiCall call) {
    site.issues.replace(
        Long.valueOf(call.variable("iid")),
        !call.json().path("state_event").asText().equals("close"));
    return issue(call);
  }
}
