package io.tarmac4j.forge.gitlab;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.model.Person;
import java.time.Duration;

/** GitLab's accounts, and their roles in one project. */
final class GitLabMembers {
  static final int DEVELOPER = 30;
  static final int MAINTAINER = 40;

  private final GitLabSite site;
  private final ExpiringCache<JsonNode> accounts;
  private final ExpiringCache<Integer> levels;

  GitLabMembers(GitLabSite site) {
    this.site = site;
    this.accounts = new ExpiringCache<>(site.limits, Duration.ofHours(1));
    this.levels = new ExpiringCache<>(site.limits, Duration.ofMinutes(1));
  }

  JsonNode bot() {
    return accounts.get("", () -> site.client.get("user"));
  }

  /** The role, inherited or not; 0 for someone who is no member. */
  int level(String login) {
    return levels.get(login, () -> readLevel(account(login)));
  }

  Person person(String login) {
    JsonNode user = account(login);
    String email = user.path("public_email").asText("");
    return new Person(
        login,
        user.path("name").asText(login),
        !email.isEmpty() ? email : user.has("id") ? noReplyAddress(login) : null);
  }

  /** The address that GitLab gives someone who keeps theirs private. */
  String noReplyAddress(String login) {
    return "%s-%s@users.noreply.%s"
        .formatted(account(login).path("id").asText(), login, site.root.getHost());
  }

  /** Older versions leave the public address out of a list of users. */
  private JsonNode account(String login) {
    return accounts.get(
        "@" + login,
        () -> {
          JsonNode found =
              site.client.get("users?username=" + RepositoryClient.encode(login)).path(0);
          return found.isMissingNode() || found.has("public_email")
              ? found
              : site.client.get("users/" + found.path("id").asLong());
        });
  }

  /** Taking a member for a stranger would ignore their veto, so a 404 must be confirmed. */
  private int readLevel(JsonNode account) {
    if (!account.has("id")) {
      return 0;
    }
    return site.client
        .findListed(
            path(account),
            "/members/all?user_ids%5B%5D=" + account.path("id").asLong(),
            it -> it.path("id").equals(account.path("id")),
            () -> account.path("id").equals(bot().path("id")) ? "" : path(bot()))
        .filter(it -> it.path("state").asText("active").equals("active"))
        .map(it -> it.path("access_level").asInt())
        .orElse(0);
  }

  private static String path(JsonNode account) {
    return "/members/all/" + account.path("id").asLong();
  }
}
