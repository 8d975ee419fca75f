package io.tarmac4j.forge.github.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.testing.PullFixture;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stand-in's things as GitHub writes them, with every field that its schema requires. */
record GitHubJson(GitHubStandIn site) {
  private static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

  static @Nullable Instant time(@Nullable Instant time) {
    return time == null ? null : time.truncatedTo(ChronoUnit.SECONDS);
  }

  /** A thing with an id and these URLs, which nobody follows. */
  ObjectNode thing(long id, String urls, Object... fields) {
    return Fields.with(links(Fields.of("id", id, "node_id", "N" + id), urls), fields);
  }

  ObjectNode links(ObjectNode object, String names) {
    Stream.of(names.split(" ", -1))
        .filter(it -> !it.isEmpty())
        .forEach(it -> object.put(it.equals("url") ? it : it + "_url", url()));
    return object;
  }

  String url() {
    return site.server.apiUrl() + "/unused";
  }

  ObjectNode user(String login) {
    return thing(
        login.hashCode() & 0xffff,
        "url avatar html followers following gists starred subscriptions organizations repos events received_events",
        "login",
        login,
        "gravatar_id",
        "",
        "site_admin",
        false,
        "type",
        login.endsWith("[bot]") ? "Bot" : "User");
  }

  ObjectNode profile(String login) {
    ObjectNode user = Fields.all(user(login), "bio blog company hireable location", null);
    Fields.all(user, "followers following public_gists public_repos", 0);
    Fields.all(user, "created_at updated_at", LONG_AGO);
    return Fields.with(
        user,
        "name",
        StandIn.NAMES.get(login),
        "email",
        login.equals(PullFixture.WRITER) ? null : login + "@example.org");
  }

  ObjectNode app() {
    ObjectNode app =
        thing(
            Long.parseLong(GitHubStandIn.APP_ID),
            "external html",
            "slug",
            StandIn.BOT,
            "name",
            "Tarmac",
            "description",
            null);
    Fields.all(app, "created_at updated_at", LONG_AGO);
    return Fields.with(
        app, "owner", user("acme"), "events", List.of(), "permissions", site.gate.permissions);
  }

  ObjectNode installation() {
    ObjectNode it =
        links(
            Fields.of("id", 7, "app_id", 4711, "app_slug", StandIn.BOT, "target_id", 1),
            "access_tokens html repositories");
    Fields.all(it, "single_file_name suspended_by suspended_at", null);
    Fields.all(it, "created_at updated_at", LONG_AGO);
    Fields.with(
        it, "target_type", "Organization", "repository_selection", "all", "events", List.of());
    return Fields.with(it, "account", null, "permissions", site.gate.permissions);
  }

  ObjectNode minimalRepository(boolean fork) {
    String name = fork ? site.repositories.forkName : site.repositories.name;
    ObjectNode it =
        thing(
            fork ? 2 : 1,
            "url archive assignees blobs branches collaborators comments commits compare contents contributors"
                + " deployments downloads events forks git_commits git_refs git_tags hooks issue_comment issue_events"
                + " issues keys labels languages merges milestones notifications pulls releases stargazers statuses"
                + " subscribers subscription tags teams trees");
    Fields.with(
        it,
        "full_name",
        name,
        "name",
        name.replaceFirst(".*/", ""),
        "owner",
        user(name.replaceFirst("/.*", "")));
    return Fields.with(
        it,
        "html_url",
        site.server.url() + "/" + name,
        "description",
        null,
        "fork",
        fork,
        "private",
        true);
  }

  /** It has the time of the last push, so each push changes the ETag of every request. */
  ObjectNode repository(boolean fork) {
    ObjectNode it = links(minimalRepository(fork), "clone git ssh svn mirror");
    Fields.all(
        it,
        "forks forks_count open_issues open_issues_count size stargazers_count watchers watchers_count",
        0);
    Fields.all(
        it, "has_issues has_projects has_wiki has_pages has_downloads has_discussions", true);
    Fields.all(it, "archived disabled", false);
    Fields.all(it, "homepage language license", null);
    Fields.all(it, "created_at updated_at", LONG_AGO);
    return Fields.with(
        it,
        "default_branch",
        "main",
        "pushed_at",
        site.pushes.isEmpty() ? LONG_AGO : time(site.pushes.lastKey()));
  }

  ObjectNode label(String name) {
    return thing(
        3,
        "url",
        "name",
        name,
        "description",
        "",
        "color",
        "ffffff",
        "default",
        false,
        "archived_at",
        null,
        "archived_by",
        null);
  }

  ObjectNode listedPull(HostedPull pull) {
    ObjectNode it =
        links(
            issue(pull.number, pull.isOpen()),
            "diff patch issue commits review_comments review_comment statuses");
    it.remove(List.of("events_url", "labels_url", "repository_url", "comments"));
    boolean gone = pull.fromFork && site.repositories.forkDeleted;
    Fields.with(
        it, "html_url", site.server.url() + "/" + site.repositories.name + "/pull/" + pull.number);
    Fields.with(
        it,
        "_links",
        Fields.all(
            Fields.of(),
            "comments commits statuses html issue review_comments review_comment self",
            Map.of("href", url())));
    Fields.with(
        it,
        "base",
        side(
            pull.base,
            site.repositories.tip(false, pull.base).orElse(pull.head),
            repository(false)));
    Fields.with(it, "head", side(pull.branch, pull.head, gone ? null : repository(pull.fromFork)));
    Fields.with(
        it,
        "title",
        pull.title,
        "body",
        pull.description.isEmpty() ? null : pull.description,
        "draft",
        pull.draft);
    Fields.with(
        it, "user", user(pull.author), "labels", pull.labels.stream().map(this::label).toList());
    Fields.with(
        it,
        "created_at",
        time(pull.created),
        "updated_at",
        time(pull.updated),
        "closed_at",
        time(pull.closed));
    Fields.with(it, "merged_at", pull.mergeCommit == null ? null : time(pull.closed));
    Fields.with(
        it, "merge_commit_sha", Objects.requireNonNullElse(pull.mergeCommit, "f".repeat(40)));
    if (site.nativeStack.contains(pull.number)) {
      Fields.with(
          it,
          "stack",
          Fields.of(
              "number",
              1,
              "size",
              2,
              "position",
              1,
              "base",
              Map.of("ref", pull.base, "sha", pull.head)));
    }
    return Fields.with(it, "author_association", "MEMBER", "auto_merge", null);
  }

  ObjectNode pull(HostedPull pull) {
    ObjectNode it =
        Fields.all(
            listedPull(pull), "additions changed_files commits deletions review_comments", 1);
    Fields.with(
        it,
        "comments",
        pull.notes.size(),
        "mergeable",
        null,
        "mergeable_state",
        "unknown",
        "merged_by",
        null);
    return Fields.with(
        it, "merged", pull.mergeCommit != null, "maintainer_can_modify", pull.editable);
  }

  ObjectNode issue(long number, boolean open) {
    ObjectNode it =
        thing(
            number + 500,
            "url html comments events labels repository",
            "number",
            number,
            "state",
            open ? "open" : "closed");
    Fields.all(it, "assignee milestone closed_at", null);
    Fields.all(it, "created_at updated_at", LONG_AGO);
    return Fields.with(
        it,
        "comments",
        0,
        "labels",
        List.of(),
        "locked",
        false,
        "title",
        "An issue",
        "user",
        user(PullFixture.AUTHOR));
  }

  ObjectNode comment(HostedPull.Note note) {
    ObjectNode it =
        thing(
            note.id(),
            "url html issue",
            "user",
            user(note.author()),
            "body",
            note.body(),
            "author_association",
            "MEMBER");
    return Fields.with(
        it,
        "created_at",
        time(note.created()),
        "updated_at",
        time(note.updated()),
        "performed_via_github_app",
        via(note.author()));
  }

  ObjectNode review(GitHubStandIn.Review review) {
    ObjectNode it =
        thing(
            review.id,
            "html pull_request",
            "user",
            user(review.user),
            "body",
            "",
            "state",
            review.state);
    Fields.with(it, "_links", Fields.all(Fields.of(), "html pull_request", Map.of("href", url())));
    return Fields.with(
        it,
        "commit_id",
        review.commit,
        "submitted_at",
        time(review.time),
        "author_association",
        "MEMBER");
  }

  ObjectNode event(HostedPull.Event event, String name, Object... fields) {
    ObjectNode it =
        thing(
            event.id(),
            "url",
            "event",
            name,
            "actor",
            user(event.actor()),
            "commit_id",
            null,
            "commit_url",
            null);
    Fields.with(
        it, "created_at", time(event.time()), "performed_via_github_app", via(event.actor()));
    return Fields.with(it, fields);
  }

  ObjectNode status(GitHubStandIn.Status status) {
    ObjectNode it = thing(status.id(), "url avatar", "description", null, "target_url", null);
    return Fields.all(it, "created_at updated_at", time(status.time()))
        .setAll((ObjectNode) status.fields());
  }

  ObjectNode checkRun(GitHubStandIn.CheckRun run) {
    ObjectNode it =
        thing(
            run.id(),
            "url details",
            "head_sha",
            run.commit(),
            "name",
            run.name(),
            "html_url",
            PullFixture.CHECK_URL);
    Fields.all(it, "started_at completed_at external_id app", null);
    Fields.with(
        it,
        "status",
        run.conclusion() == null ? "in_progress" : "completed",
        "conclusion",
        run.conclusion());
    Fields.with(
        it,
        "output",
        links(
            Fields.all(Fields.of("annotations_count", 0), "title summary text", null),
            "annotations"));
    return Fields.with(it, "check_suite", Map.of("id", run.suite()), "pull_requests", List.of());
  }

  ObjectNode commit(String id) {
    ObjectNode inner =
        Fields.of(
            "url",
            url(),
            "author",
            null,
            "committer",
            null,
            "comment_count",
            0,
            "message",
            "",
            "tree",
            Map.of("sha", id, "url", url()));
    return links(
        Fields.of(
            "sha",
            id,
            "node_id",
            "C",
            "commit",
            inner,
            "author",
            null,
            "committer",
            null,
            "parents",
            List.of()),
        "url html comments");
  }

  private @Nullable ObjectNode via(String login) {
    return login.equals(GitHubStandIn.APP_LOGIN) ? app() : null;
  }

  private ObjectNode side(String branch, String commit, @Nullable ObjectNode repository) {
    return Fields.of(
        "label",
        "acme:" + branch,
        "ref",
        branch,
        "sha",
        commit,
        "repo",
        repository,
        "user",
        user("acme"));
  }
}
