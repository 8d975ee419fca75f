package io.tarmac4j.forge.github.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedRepositories.Push;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.testing.PullFixture;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The stand-in's routes for the repository, its branches and rules, and its commits' checks. */
record GitHubRepositoryRoutes(GitHubStandIn site, GitHubJson json) {
  void add() {
    site.route("GET", "", this::repository);
    site.server.route("GET", "/repos/{owner}/{repo}/activity", this::activity);
    site.route("GET", "/labels", call -> site.list(call, List.of(PullFixture.LABEL), json::label));
    site.route(
        "GET",
        "/collaborators",
        call ->
            site.list(
                call,
                List.of(PullFixture.LANDER, PullFixture.WRITER, StandIn.BOT),
                this::collaborator));
    site.route("GET", "/collaborators/{login}/permission", this::permission);
    site.route("GET", "/branches/{branch*}/protection", this::protection);
    site.route("GET", "/branches/{branch*}", this::branch);
    site.route("DELETE", "/git/refs/{ref*}", this::deleteRef);
    site.route(
        "GET",
        "/rules/branches/{branch*}",
        call -> site.list(call, site.rules, it -> Fields.with(it, "ruleset_id", 9)));
    site.route(
        "GET",
        "/rulesets/{id}",
        call ->
            ApiAnswer.ok(
                Fields.of(
                    "id",
                    9,
                    "name",
                    "trunk",
                    "source",
                    "acme",
                    "enforcement",
                    "active",
                    "current_user_can_bypass",
                    site.bypass)));
    site.route("POST", "/statuses/{sha}", this::postStatus);
    site.route(
        "GET",
        "/commits/{sha}/statuses",
        call -> site.list(call, statuses(call), this::withCreator));
    site.route("GET", "/commits/{sha}/status", this::combinedStatus);
    site.route("GET", "/commits/{sha}/check-runs", this::checkRuns);
  }

  private ApiAnswer repository(ApiCall call) {
    var rights = Map.of("admin", false, "pull", true, "push", StandIn.isWriter(call.user()));
    return ApiAnswer.ok(
        Fields.with(
            json.repository(false),
            "network_count",
            1,
            "subscribers_count",
            1,
            "permissions",
            rights));
  }

  private ApiAnswer activity(ApiCall call) {
    boolean inFork = call.variable("owner").equals(PullFixture.AUTHOR);
    if (inFork && (site.hidesForkActivity || site.repositories.forkDeleted)) {
      return site.fault(404);
    }
    List<Map.Entry<Instant, Push>> pushes =
        site.pushes.descendingMap().entrySet().stream()
            .filter(it -> it.getValue().toFork() == inFork)
            .filter(it -> call.parameter("ref", "").equals("refs/heads/" + it.getValue().branch()))
            .toList();
    return site.list(call, pushes, it -> push(it.getKey(), it.getValue()));
  }

  private ObjectNode push(Instant time, Push push) {
    String none = "0".repeat(40);
    String type =
        push.old().isEmpty()
            ? "branch_creation"
            : push.tip().isEmpty()
                ? "branch_deletion"
                : site.repositories.reaches(push.tip(), push.old()) ? "push" : "force_push";
    ObjectNode it =
        json.thing(
            time.toEpochMilli(), "", "ref", "refs/heads/" + push.branch(), "activity_type", type);
    Fields.with(
        it,
        "before",
        push.old().isEmpty() ? none : push.old(),
        "after",
        push.tip().isEmpty() ? none : push.tip());
    return Fields.with(it, "timestamp", GitHubJson.time(time), "actor", json.user(push.pusher()));
  }

  private ObjectNode collaborator(String login) {
    return Fields.with(json.user(login), "role_name", StandIn.isWriter(login) ? "write" : "read");
  }

  private ApiAnswer permission(ApiCall call) {
    String login = call.variable("login");
    if (!StandIn.NAMES.containsKey(login)) {
      return ApiAnswer.error(404, login + " is not a user");
    }
    String role = StandIn.isWriter(login) ? "write" : "read";
    return ApiAnswer.ok(
        Fields.of("permission", role, "role_name", role, "user", collaborator(login)));
  }

  private ApiAnswer branch(ApiCall call) {
    String name = call.variable("branch");
    String tip =
        site.repositories
            .tip(false, name)
            .orElseThrow(() -> ApiAnswer.error(404, "Branch not found").thrown());
    ObjectNode classic = name.equals("main") ? site.protection : null;
    ObjectNode summary = Fields.of("enabled", classic != null);
    if (classic != null && classic.has("required_status_checks")) {
      summary.set("required_status_checks", classic.get("required_status_checks"));
    }
    ObjectNode it =
        Fields.of(
            "name",
            name,
            "commit",
            json.commit(tip),
            "protection",
            summary,
            "protection_url",
            json.url());
    return ApiAnswer.ok(
        Fields.with(
            it,
            "protected",
            classic != null || !site.rules.isEmpty(),
            "_links",
            Map.of("html", json.url(), "self", json.url())));
  }

  private ApiAnswer protection(ApiCall call) {
    return call.variable("branch").equals("main") && site.protection != null
        ? ApiAnswer.ok(site.protection)
        : ApiAnswer.error(404, "Branch not protected");
  }

  private ApiAnswer deleteRef(ApiCall call) {
    String branch = call.variable("ref").replaceFirst("^heads/", "");
    if (site.repositories.tip(false, branch).isEmpty()) {
      return ApiAnswer.error(422, "Reference does not exist");
    }
    site.repositories.deleteBranch(call.user(), branch);
    return ApiAnswer.empty(204);
  }

  private ApiAnswer postStatus(ApiCall call) {
    if (!site.repositories.hasCommit(call.variable("sha"))
        || call.json().path("description").asText().length() > 140) {
      return ApiAnswer.error(422, "Validation Failed");
    }
    var status =
        new GitHubStandIn.Status(
            site.nextId(), call.variable("sha"), call.user(), site.clock.instant(), call.json());
    site.statuses.add(status);
    return ApiAnswer.json(201, withCreator(status));
  }

  private ObjectNode withCreator(GitHubStandIn.Status status) {
    return Fields.with(json.status(status), "creator", json.user(status.creator()));
  }

  /** Newest first. */
  private List<GitHubStandIn.Status> statuses(ApiCall call) {
    return site.statuses.stream()
        .filter(it -> it.commit().equals(call.variable("sha")))
        .sorted(Comparator.comparingLong(it -> -it.id()))
        .toList();
  }

  private ApiAnswer combinedStatus(ApiCall call) {
    var latest = new LinkedHashMap<String, GitHubStandIn.Status>();
    statuses(call)
        .forEach(
            it ->
                latest.putIfAbsent(
                    it.fields().path("context").asText().toLowerCase(Locale.ROOT), it));
    ObjectNode it =
        Fields.of("state", "pending", "sha", call.variable("sha"), "total_count", latest.size());
    Fields.with(json.links(it, "url commit"), "repository", json.minimalRepository(false));
    return site.page(
        call,
        List.copyOf(latest.values()),
        page -> Fields.with(it, "statuses", page.stream().map(json::status).toList()));
  }

  /** A rerun hides an earlier run only within its suite. */
  private ApiAnswer checkRuns(ApiCall call) {
    var latest = new LinkedHashMap<String, GitHubStandIn.CheckRun>();
    site.runs.stream()
        .filter(it -> it.commit().equals(call.variable("sha")))
        .forEach(it -> latest.put(it.suite() + it.name(), it));
    return site.page(
        call,
        List.copyOf(latest.values()),
        page ->
            Fields.of(
                "total_count",
                latest.size(),
                "check_runs",
                page.stream().map(json::checkRun).toList()));
  }
}
