package io.tarmac4j.forge.github.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.ApiAnswer;
import io.tarmac4j.forge.standin.ApiCall;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.standin.HostedPull.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The stand-in's routes for pull requests, issues and comments. */
record GitHubPullRoutes(GitHubStandIn site, GitHubJson json) {
  void add() {
    site.route("GET", "/pulls", this::list);
    site.route("GET", "/pulls/{n}", call -> ApiAnswer.ok(json.pull(pull(call))));
    site.route("PATCH", "/pulls/{n}", this::update);
    site.route(
        "GET",
        "/pulls/{n}/reviews",
        call -> site.list(call, site.reviewsOf(pull(call)), json::review));
    site.route("GET", "/issues/{n}", this::issue);
    site.route("PATCH", "/issues/{n}", this::closeIssue);
    site.route(
        "GET", "/issues/{n}/comments", call -> site.list(call, pull(call).notes, json::comment));
    site.route(
        "POST",
        "/issues/{n}/comments",
        call ->
            ApiAnswer.json(201, json.comment(site.addNote(pull(call), call.user(), body(call)))));
    site.route("PATCH", "/issues/comments/{id}", this::editComment);
    site.route(
        "GET", "/issues/{n}/timeline", call -> site.list(call, timeline(pull(call)), it -> it));
    site.route("DELETE", "/issues/{n}/labels/{name}", this::removeLabel);
  }

  private HostedPull pull(ApiCall call) {
    return site.pull(call.variable("n"));
  }

  private ApiAnswer list(ApiCall call) {
    String state = call.parameter("state", "open");
    String head = call.parameter("head", "");
    boolean byUpdate = call.parameter("sort", "created").equals("updated");
    Comparator<HostedPull> order = Comparator.comparing(it -> byUpdate ? it.updated : it.created);
    List<HostedPull> found =
        site.pulls.values().stream()
            .filter(it -> state.equals("all") || it.isOpen() == state.equals("open"))
            .filter(
                it ->
                    head.isEmpty()
                        || head.equals((it.fromFork ? it.author : "acme") + ":" + it.branch))
            .sorted(
                call.parameter("direction", byUpdate ? "asc" : "desc").equals("asc")
                    ? order
                    : order.reversed())
            .toList();
    return site.list(call, found, json::listedPull);
  }

  private ApiAnswer update(ApiCall call) {
    HostedPull pull = pull(call);
    String base = call.json().path("base").asText(pull.base);
    if (!base.equals(pull.base)) {
      String tip = site.repositories.tip(false, base).orElse("");
      if (!pull.isOpen() || tip.isEmpty() || site.repositories.reaches(tip, pull.head)) {
        return ApiAnswer.error(422, "Validation Failed");
      }
      site.change(pull, Kind.BASE, call.user(), base);
    }
    if (call.json().path("state").asText().equals("closed") && pull.isOpen()) {
      site.change(pull, Kind.CLOSE, call.user(), "");
    }
    return ApiAnswer.ok(json.pull(pull));
  }

  private ApiAnswer issue(ApiCall call) {
    long number = Long.parseLong(call.variable("n"));
    if (site.issues.containsKey(number)) {
      return ApiAnswer.ok(json.issue(number, site.issues.get(number)));
    }
    return ApiAnswer.ok(
        Fields.with(
            json.issue(number, pull(call).isOpen()),
            "pull_request",
            json.links(Fields.of(), "url diff html patch")));
  }

  private ApiAnswer closeIssue(ApiCall call) {
    site.issues.replace(
        Long.valueOf(call.variable("n")), !call.json().path("state").asText().equals("closed"));
    return issue(call);
  }

  private ApiAnswer editComment(ApiCall call) {
    long id = Long.parseLong(call.variable("id"));
    return site.pulls.values().stream()
        .filter(pull -> pull.notes.stream().anyMatch(it -> it.id() == id))
        .findAny()
        .map(pull -> ApiAnswer.ok(json.comment(site.editNote(pull, id, call.user(), body(call)))))
        .orElse(site.fault(404));
  }

  private ApiAnswer removeLabel(ApiCall call) {
    HostedPull pull = pull(call);
    if (!pull.labels.contains(call.variable("name"))) {
      return ApiAnswer.error(404, "Label does not exist");
    }
    site.change(pull, Kind.UNLABEL, call.user(), call.variable("name"));
    return ApiAnswer.ok(pull.labels.stream().map(json::label).toList());
  }

  /** A change of base names neither branch, and an edit of the description is not in it. */
  private List<ObjectNode> timeline(HostedPull pull) {
    var items = new ArrayList<ObjectNode>();
    for (HostedPull.Event event : pull.events) {
      Map<String, String> label = Map.of("name", event.value(), "color", "ffffff");
      switch (event.kind()) {
        case FORCE_PUSH ->
            items.add(json.event(event, "head_ref_force_pushed", "commit_id", event.value()));
        case TITLE ->
            items.add(
                json.event(
                    event, "renamed", "rename", Map.of("from", event.old(), "to", event.value())));
        case BASE -> items.add(json.event(event, "base_ref_changed"));
        case LABEL -> items.add(json.event(event, "labeled", "label", label));
        case UNLABEL -> items.add(json.event(event, "unlabeled", "label", label));
        case DRAFT -> items.add(json.event(event, "convert_to_draft"));
        case READY -> items.add(json.event(event, "ready_for_review"));
        case CLOSE -> items.add(json.event(event, "closed"));
        case REOPEN -> items.add(json.event(event, "reopened"));
        case MERGE ->
            items.addAll(List.of(json.event(event, "merged"), json.event(event, "closed")));
        case PUSH, DESCRIPTION -> {}
      }
    }
    pull.notes.forEach(
        it ->
            items.add(
                Fields.with(
                    json.comment(it), "event", "commented", "actor", json.user(it.author()))));
    site.reviewsOf(pull)
        .forEach(it -> items.add(Fields.with(json.review(it), "event", "reviewed")));
    items.sort(Comparator.comparingLong(it -> it.path("id").asLong()));
    return items;
  }

  private static String body(ApiCall call) {
    String body = call.json().path("body").asText();
    if (body.isBlank() || body.length() > 65_536) {
      throw ApiAnswer.error(422, "Validation Failed").thrown();
    }
    return body;
  }
}
