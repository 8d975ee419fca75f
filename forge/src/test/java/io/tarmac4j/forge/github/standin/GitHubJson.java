package io.tarmac4j.forge.github.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.testing.PullFixture;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Requests and what is done on them, with every field that GitHub's schema requires. */
final class GitHubJson extends GitHubAccountJson {
  GitHubJson(GitHubStandIn site) {
    super(site);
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
