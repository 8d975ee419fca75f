package io.tarmac4j.forge.gitlab;

import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.forge.pulls.PullApi;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.pulls.SiteGuess;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** GitLab, hosted or self-managed: {@code [gitlab:GROUP/.../REPO]}. */
public final class GitLabProvider extends PullProvider {
  static final URI HOSTED = URI.create("https://gitlab.com/");

  @Override
  public List<String> prefixes() {
    return List.of("gitlab");
  }

  @Override
  public String repositoryForm() {
    return "GROUP/.../REPO";
  }

  @Override
  public void checkRepository(String repository) {
    if (!repository.matches("\\w[\\w.-]*(/\\w[\\w.-]*)+") || repository.endsWith(".git")) {
      throw new IllegalArgumentException(
          "name the project by its whole path, as GROUP/REPO or GROUP/SUBGROUP/REPO, with no .git");
    }
  }

  @Override
  public List<Key<?>> keys() {
    return Stream.concat(super.keys().stream(), Stream.of(UPDATE_SOURCE)).toList();
  }

  @Override
  public Optional<String> sectionFor(String gitUrl) {
    return SiteGuess.all(gitUrl)
        .filter(site -> site.root().matches("(?i)https?://(www\\.|altssh\\.)?gitlab\\.com/"))
        .findFirst()
        .map(site -> "[gitlab:" + site.repository() + "]\n");
  }

  /** A site may be under a path of its own, which only asking can tell from a group. */
  @Override
  public Optional<String> discover(String gitUrl) {
    return SiteGuess.all(gitUrl)
        .limit(2)
        .filter(site -> site.answers("api/v4/version", GitLabProvider::asksForLogin))
        .findFirst()
        .map(site -> site.section("gitlab"));
  }

  private static boolean asksForLogin(RestResponse answer) {
    return answer.status() == 401
        && Json.object(answer.body()).path("message").asText().equals("401 Unauthorized");
  }

  @Override
  protected PullApi api(Config config, Target target) {
    return new GitLabApi(new GitLabSite(target));
  }

  @Override
  public String webhookPath() {
    return "gitlab";
  }

  @Override
  public List<Target> webhookTargets(Config config, WebhookDelivery delivery) {
    return delivery.narrow(
        config.targets().stream()
            .filter(this::hosts)
            .filter(
                it ->
                    delivery.hasSecretOf(it, "X-Gitlab-Token")
                        || delivery.hasStandardSignatureFor(it))
            .toList());
  }

  @Override
  public String webhookRefusal() {
    return "the token or signature matches no GitLab target's webhook_secret";
  }
}
