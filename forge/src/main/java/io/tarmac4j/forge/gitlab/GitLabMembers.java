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
  private final ExpiringCache<JsonNode> named;
  private final ExpiringCache<Integer> levels;

  GitLabMembers(GitLabSite site) {
    this.site = site;
    this.accounts = new ExpiringCache<>(site.limits, Duration.ofHours(1));
    this.named = new ExpiringCache<>(site.limits, Duration.ofHours(1));
    this.levels = new ExpiringCache<>(site.limits, Duration.ofMinutes(1));
  }

  /** Keeps a user as another answer has named them, which saves looking up their id. */
  void remember(JsonNode user) {
    if (user.has("id")) {
      named.put(user.path("username").asText(), user);
    }
  }

  JsonNode bot() {
    return accounts.get("", () -> site.client.get("user"));
  }

  /** The role, inherited or not; 0 for someone who is no member. */
  int level(String login) {
    return levels.get(login, () -> readLevel(identity(login)));
  }

  Person person(String login) {
    JsonNode user = account(login);
    String email = user.path("public_email").asText("");
    return new Person(
        login,
        user.path("name").asText(login),
        !email.isEmpty() ? email : user.has("id") ? noReplyAddress(login) : null);
  }

  /** Throws if the profile cannot be read, since an author must not be rejected for that. */
  boolean hasAddress(String login, String email) {
    JsonNode user = identity(login);
    if (user.isMissingNode()) {
      return false;
    }
    JsonNode profile =
        accounts.get(
            "#" + login,
            () ->
                user.has("public_email")
                    ? user
                    : site.client.get("users/" + user.path("id").asLong()));
    return email.equalsIgnoreCase(noReplyAddress(login))
        || (!email.isEmpty() && email.equalsIgnoreCase(profile.path("public_email").asText("")));
  }

  /** The address that GitLab gives someone who keeps theirs private. */
  private String noReplyAddress(String login) {
    return "%s-%s@users.noreply.%s"
        .formatted(identity(login).path("id").asText(), login, site.root.getHost());
  }

  /** The user's id and name; missing if there is no such user. */
  private JsonNode identity(String login) {
    return named.get(
        login,
        () ->
            login.equals(bot().path("username").asText())
                ? bot()
                : site.client.get("users?username=" + RepositoryClient.encode(login)).path(0));
  }

  /** The same with the public address, if the bot may read that. */
  private JsonNode account(String login) {
    return accounts.get(
        "@" + login,
        () -> {
          JsonNode found = identity(login);
          return found.isMissingNode() || found.has("public_email")
              ? found
              : site.client.ifAllowed("users/" + found.path("id").asLong()).orElse(found);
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
