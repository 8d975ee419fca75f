package io.tarmac4j.forge.gitlab.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.HostedPull;
import io.tarmac4j.forge.standin.StandIn;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Map;

/** The stand-in's things as GitLab writes them. */
record GitLabJson(GitLabStandIn site) {
  static int id(String login) {
    return login.hashCode() & 0xffff;
  }

  static ObjectNode user(String login) {
    return Fields.of(
        "id", id(login), "username", login, "name", StandIn.NAMES.get(login), "state", "active");
  }

  ObjectNode project(boolean fork) {
    String path = fork ? site.repositories.forkName : site.repositories.name;
    ObjectNode it =
        Fields.of(
            "id",
            fork ? 2 : 1,
            "path_with_namespace",
            path,
            "web_url",
            site.server.url() + "/" + path);
    Fields.with(
        it,
        "default_branch",
        "main",
        "visibility",
        "private",
        "archived",
        false,
        "merge_requests_access_level",
        "enabled");
    Fields.with(
        it,
        "only_allow_merge_if_pipeline_succeeds",
        site.pipelinesMustSucceed,
        "autoclose_referenced_issues",
        true);
    return site.requiredApprovals < 0 ? it : Fields.with(it, "approvals_before_merge", 0);
  }

  ObjectNode request(HostedPull pull) {
    GitLabStandIn.Extras more = site.extras(pull);
    ObjectNode it =
        Fields.of(
            "id", pull.number + 500, "iid", pull.number, "project_id", 1, "target_project_id", 1);
    Fields.with(
        it,
        "source_project_id",
        !pull.fromFork
            ? Integer.valueOf(1)
            : site.repositories.forkDeleted ? null : Integer.valueOf(2));
    Fields.with(
        it,
        "state",
        pull.isOpen() ? "opened" : pull.state,
        "draft",
        pull.draft,
        "sha",
        pull.head.isEmpty() ? null : pull.head);
    Fields.with(
        it,
        "title",
        (pull.draft ? "Draft: " : "") + pull.title,
        "description",
        pull.description.isEmpty() ? null : pull.description);
    Fields.with(
        it,
        "author",
        user(pull.author),
        "labels",
        pull.labels,
        "source_branch",
        pull.branch,
        "target_branch",
        pull.base);
    Fields.with(
        it,
        "created_at",
        pull.created,
        "updated_at",
        pull.updated,
        "merge_commit_sha",
        pull.mergeCommit);
    Fields.with(
        it,
        "merged_at",
        pull.mergeCommit == null ? null : pull.closed,
        "closed_at",
        pull.mergeCommit == null ? pull.closed : null);
    Fields.with(it, "reviewers", more.reviewers.keySet().stream().map(GitLabJson::user).toList());
    Fields.with(it, "blocking_discussions_resolved", !more.unresolvedThreads);
    Fields.with(
        it,
        "web_url",
        site.server.url() + "/" + site.repositories.name + "/-/merge_requests/" + pull.number);
    return pull.fromFork ? Fields.with(it, "allow_collaboration", pull.editable) : it;
  }

  static ObjectNode note(HostedPull.Note note, boolean system) {
    ObjectNode it =
        Fields.of(
            "id", note.id(), "body", note.body(), "author", user(note.author()), "system", system);
    return Fields.with(
        it, "created_at", note.created(), "updated_at", note.updated().plusMillis(3));
  }

  ObjectNode approvals(HostedPull pull) {
    Map<String, Instant> given = site.extras(pull).approvals;
    var rows = new ArrayList<ObjectNode>();
    given.forEach(
        (who, time) ->
            rows.add(
                site.undatedApprovals
                    ? Fields.of("user", user(who))
                    : Fields.of("user", user(who), "approved_at", time)));
    ObjectNode it = Fields.of("approved", true, "approved_by", rows);
    long left = site.requiredApprovals - given.keySet().stream().filter(StandIn::isWriter).count();
    return site.requiredApprovals < 0
        ? it
        : Fields.with(it, "approvals_left", pull.base.equals("main") ? Math.max(0, left) : 0);
  }
}
