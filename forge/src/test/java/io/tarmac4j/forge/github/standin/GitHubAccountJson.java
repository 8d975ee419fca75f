package io.tarmac4j.forge.github.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.testing.PullFixture;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stand-in's users, App and repositories as GitHub writes them. */
class GitHubAccountJson {
  static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

  final GitHubStandIn site;

  GitHubAccountJson(GitHubStandIn site) {
    this.site = site;
  }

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
}
