package io.tarmac4j.forge.gitea;

import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.forge.pulls.PullApi;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.pulls.SiteGuess;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gitea and Forgejo: {@code [gitea:OWNER/REPO]}. */
public final class GiteaProvider extends PullProvider {
  @Override
  public List<String> prefixes() {
    return List.of("gitea", "forgejo");
  }

  @Override
  public Optional<String> problem(Target target) {
    return target.find(FORGE_URL).isEmpty()
        ? Optional.of("needs forge_url, the root of the site")
        : Optional.empty();
  }

  @Override
  public Optional<String> discover(String gitUrl) {
    return SiteGuess.ownerAndName(gitUrl)
        .filter(site -> site.answers("api/v1/version", GiteaProvider::isVersion))
        .map(site -> site.section("gitea"));
  }

  /** A site that requires a login refuses even this, in words of its own. */
  private static boolean isVersion(RestResponse answer) {
    return answer.isOk()
        ? Json.object(answer.body()).path("version").isTextual()
        : answer.body().contains("signed in user");
  }

  @Override
  public List<String> setupSteps(Config config, Target target) {
    var steps = new ArrayList<>(super.setupSteps(config, target));
    if (target.find(FORGE_LANDERS).isEmpty()) {
      steps.add("set forge_landers to the logins that may say !land in a pull request");
    }
    return steps;
  }

  @Override
  protected PullApi api(Config config, Target target) {
    return new GiteaApi(new GiteaClient(target));
  }

  @Override
  public String webhookPath() {
    return "gitea";
  }

  @Override
  public List<Target> webhookTargets(Config config, WebhookDelivery delivery) {
    return delivery.narrow(
        config.targets().stream()
            .filter(
                it ->
                    hosts(it)
                        && (delivery.isSignedFor(it, "X-Hub-Signature-256", "sha256")
                            || delivery.hasDigestFor(it, "X-Gitea-Signature", "sha256")
                            || delivery.hasDigestFor(it, "X-Forgejo-Signature", "sha256")))
            .toList());
  }

  @Override
  public String webhookRefusal() {
    return "the signature matches no Gitea target's webhook_secret";
  }
}
