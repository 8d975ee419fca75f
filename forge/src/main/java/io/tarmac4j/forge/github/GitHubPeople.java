package io.tarmac4j.forge.github;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.messages.Json;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/** GitHub's accounts, and their rights on one repository. */
final class GitHubPeople {
  private final GitHubSite site;
  private final RepositoryClient client;
  private final Supplier<String> bot;
  private final ExpiringCache<JsonNode> profiles;
  private final ExpiringCache<Boolean> writers;

  GitHubPeople(GitHubSite site, Supplier<String> bot) {
    this.site = site;
    this.client = site.client;
    this.bot = bot;
    this.profiles = new ExpiringCache<>(site.limits, Duration.ofMinutes(10));
    this.writers = new ExpiringCache<>(site.limits, Duration.ofMinutes(1));
  }

  boolean mayWrite(String login) {
    // A deleted account's reviews are shown as those of "ghost".
    return !login.equals(GitHubParser.NOBODY) && writers.get(login, () -> readMayWrite(login));
  }

  Person person(String login) {
    JsonNode user = user(login);
    String name = user.path("name").asText("");
    String email = user.path("email").asText(user.has("id") ? noReplyAddress(user) : "");
    return new Person(login, name.isBlank() ? login : name, email.isEmpty() ? null : email);
  }

  boolean isAmong(String email, List<String> logins) {
    String withoutId = email.replaceFirst("^\\d+\\+", "");
    if (logins.stream().anyMatch(it -> withoutId.equalsIgnoreCase(it + noReplyDomain()))
        || logins.stream().anyMatch(it -> email.equalsIgnoreCase(person(it).email()))) {
      return true;
    }
    // The author may be the account that could not be read, and must not be rejected for that.
    for (String login : logins) {
      if (!user(login).has("id")) {
        profiles.forget(userPath(login));
        throw new ForgeException(
            ForgeException.Kind.CREDENTIALS,
            "allowed_contributors has %s, which is no login on %s".formatted(login, site.root));
      }
    }
    return false;
  }

  /** Taking a writer for a stranger would ignore their veto, so a 404 must be confirmed. */
  private boolean readMayWrite(String login) {
    return client
        .findListed(
            permissionPath(login),
            "/collaborators?permission=push",
            it -> it.path("login").asText().equalsIgnoreCase(login),
            () -> site.app == null ? permissionPath(bot.get()) : "/collaborators?per_page=1")
        .filter(it -> it.path("permission").asText().matches("admin|write"))
        .isPresent();
  }

  private static String permissionPath(String login) {
    return "/collaborators/" + RepositoryClient.encode(login) + "/permission";
  }

  private static String userPath(String login) {
    return "users/" + RepositoryClient.encode(login);
  }

  private JsonNode user(String login) {
    String path = userPath(login);

    return profiles.get(
        path, () -> client.ifAllowed(path).orElseGet(Json.mapper()::createObjectNode));
  }

  private String noReplyAddress(JsonNode user) {
    return user.path("id").asLong() + "+" + user.path("login").asText() + noReplyDomain();
  }

  private String noReplyDomain() {
    return "@users.noreply." + site.root.getHost();
  }
}
