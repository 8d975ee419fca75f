package io.tarmac4j.forge.gitlab.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.standin.HostedPull.Kind;
import io.tarmac4j.forge.standin.StandIn;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The stand-in's routes for merge requests and their notes. */
record GitLabRequestRoutes(GitLabStandIn site, GitLabJson json) {
  private static final String ONE = "/merge_requests/{iid}";

  void add() {
    site.route("GET", "/merge_requests", this::list);
    site.route(
        "GET",
        ONE,
        call ->
            ApiAnswer.ok(
                Fields.with(
                    json.request(pull(call)), "head_pipeline", site.pipelines.headOf(pull(call)))));
    site.route("PUT", ONE, this::update);
    site.route("GET", ONE + "/notes", this::notes);
    site.route("POST", ONE + "/notes", this::addNote);
    site.route("PUT", ONE + "/notes/{note}", this::editNote);
    site.route("GET", ONE + "/approvals", call -> ApiAnswer.ok(json.approvals(pull(call))));
    site.route("POST", ONE + "/approve", this::approve);
    site.route("GET", ONE + "/reviewers", this::reviewers);
    site.route("GET", ONE + "/versions", this::versions);
    site.route(
        "GET", ONE + "/resource_label_events", call -> events(call, Kind.LABEL, Kind.UNLABEL));
    site.route(
        "GET",
        ONE + "/resource_state_events",
        call -> events(call, Kind.CLOSE, Kind.REOPEN, Kind.MERGE));
  }

  private HostedPull pull(ApiCall call) {
    return site.pull(call.variable("iid"));
  }

  private ApiAnswer list(ApiCall call) {
    Instant after = Instant.parse(call.parameter("updated_after", Instant.EPOCH.toString()));
    var found = new ArrayList<ObjectNode>();
    for (HostedPull pull : site.pulls.values()) {
      ObjectNode stale = site.listsLag ? site.extras(pull).listed : null;
      ObjectNode row = stale == null ? json.request(pull) : stale;
      if (call.parameter("state", "all").matches("all|" + row.path("state").asText())
          && call.parameter("source_branch", pull.branch).equals(pull.branch)
          && call.parameter("iids[]", "" + pull.number).equals("" + pull.number)
          && !Instant.parse(row.path("updated_at").asText()).isBefore(after)) {
        found.add(call.parameter("sort", "desc").equals("asc") ? found.size() : 0, row);
      }
    }
    return site.list(call, found);
  }

  private ApiAnswer update(ApiCall call) {
    HostedPull pull = pull(call);
    JsonNode asked =
        site.dropsUpdates || !StandIn.isWriter(call.user()) ? Fields.of() : call.json();
    Map.of("target_branch", Kind.BASE, "add_labels", Kind.LABEL, "remove_labels", Kind.UNLABEL)
        .forEach(
            (field, kind) -> {
              if (asked.has(field)) {
                site.change(pull, kind, call.user(), asked.path(field).asText());
              }
            });
    if (asked.path("state_event").asText().equals("close") && pull.isOpen()) {
      site.change(pull, Kind.CLOSE, call.user(), "");
    }
    return ApiAnswer.ok(json.request(pull));
  }

  private ApiAnswer notes(ApiCall call) {
    HostedPull pull = pull(call);
    Comparator<ObjectNode> order = Comparator.comparingLong(it -> it.path("id").asLong());
    List<ObjectNode> all =
        Stream.concat(
                pull.notes.stream().map(it -> GitLabJson.note(it, false)),
                site.extras(pull).systemNotes.stream().map(it -> GitLabJson.note(it, true)))
            .sorted(call.parameter("sort", "desc").equals("asc") ? order : order.reversed())
            .toList();
    // Notes that the caller may not see are dropped after paging, so a page can be short.
    var withHidden = new ArrayList<Optional<ObjectNode>>(List.of(Optional.empty()));
    all.forEach(it -> withHidden.add(Optional.of(it)));
    return site.list(call, withHidden, page -> page.stream().flatMap(Optional::stream).toList());
  }

  private ApiAnswer addNote(ApiCall call) {
    String body = withoutQuickActions(call);
    return body.isEmpty()
        ? ApiAnswer.json(202, Fields.of("commands_changes", Fields.of()))
        : ApiAnswer.json(201, GitLabJson.note(site.addNote(pull(call), call.user(), body), false));
  }

  private ApiAnswer editNote(ApiCall call) {
    long id = Long.parseLong(call.variable("note"));
    return ApiAnswer.ok(
        GitLabJson.note(
            site.editNote(pull(call), id, call.user(), withoutQuickActions(call)), false));
  }

  /** As older versions read a note: no carriage returns, and only fences of three backticks. */
  private String withoutQuickActions(ApiCall call) {
    var kept = new ArrayList<String>();
    boolean fenced = false;
    for (String line :
        call.json().path("body").asText().replace("\r", "").strip().split("\n", -1)) {
      fenced ^= line.startsWith("```");
      if (fenced || !line.matches("/[a-z_]+( .*)?")) {
        kept.add(line);
      } else {
        site.quickActions.add(line);
        if (line.equals("/close")) {
          site.change(pull(call), Kind.CLOSE, call.user(), "");
        }
      }
    }
    return String.join("\n", kept);
  }

  private ApiAnswer approve(ApiCall call) {
    HostedPull pull = pull(call);
    if (!call.json().path("sha").asText(pull.head).equals(pull.head)) {
      return ApiAnswer.error(409, "SHA does not match HEAD of source branch");
    } else if (site.extras(pull).approvals.containsKey(call.user())) {
      return ApiAnswer.error(401, "401 Unauthorized");
    }
    site.review(call.user(), pull, true);
    return ApiAnswer.json(201, json.approvals(pull));
  }

  private ApiAnswer reviewers(ApiCall call) {
    return site.list(
        call,
        site.extras(pull(call)).reviewers.entrySet().stream()
            .map(
                it ->
                    Fields.of(
                        "user",
                        GitLabJson.user(it.getKey()),
                        "state",
                        it.getValue(),
                        "created_at",
                        pull(call).created))
            .toList());
  }

  private ApiAnswer versions(ApiCall call) {
    return site.list(
        call,
        site.extras(pull(call)).versions.stream()
            .map(
                it ->
                    Fields.of("id", it.id(), "head_commit_sha", it.head(), "created_at", it.time()))
            .toList());
  }

  private ApiAnswer events(ApiCall call, Kind... kinds) {
    return site.list(
        call, pull(call).events(kinds).stream().map(GitLabRequestRoutes::event).toList());
  }

  private static ObjectNode event(HostedPull.Event event) {
    ObjectNode it =
        Fields.of(
            "id", event.id(), "user", GitLabJson.user(event.actor()), "created_at", event.time());
    return switch (event.kind()) {
      case LABEL, UNLABEL ->
          Fields.with(
              it,
              "action",
              event.kind() == Kind.LABEL ? "add" : "remove",
              "label",
              Map.of("name", event.value()));
      case CLOSE -> it.put("state", "closed");
      case MERGE -> it.put("state", "merged");
      default -> it.put("state", "reopened");
    };
  }
}
