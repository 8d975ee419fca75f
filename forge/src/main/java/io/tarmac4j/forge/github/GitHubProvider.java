package io.tarmac4j.forge.github;

import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.forge.pulls.PullApi;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.pulls.SiteGuess;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.config.Types;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** GitHub and GitHub Enterprise Server: {@code [github:OWNER/REPO]}. */
public final class GitHubProvider extends PullProvider {
  static final URI HOSTED = URI.create("https://github.com/");
  static final Key<String> APP_ID =
      key("github_app_id", Types.matching("[\\w.]+", "the App's id or client id"), null);
  static final Key<Path> APP_KEY = key("github_app_key", Types.PATH, null);

  @Override
  public List<String> prefixes() {
    return List.of("github");
  }

  @Override
  public List<Key<?>> keys() {
    return Stream.concat(super.keys().stream(), Stream.of(UPDATE_SOURCE, APP_ID, APP_KEY)).toList();
  }

  @Override
  public List<Path> secretFiles(Target target) {
    return target.find(APP_KEY).stream().toList();
  }

  @Override
  public Optional<String> problem(Target target) {
    return target.find(APP_ID).isPresent() == target.find(APP_KEY).isPresent()
        ? Optional.empty()
        : Optional.of("needs both github_app_id and github_app_key, or neither");
  }

  @Override
  public Optional<String> sectionFor(String gitUrl) {
    return SiteGuess.ownerAndName(gitUrl)
        .filter(site -> site.root().matches("(?i)https?://(www\\.|ssh\\.)?github\\.com/"))
        .map(site -> "[github:" + site.repository() + "]\n");
  }

  @Override
  public Optional<String> discover(String gitUrl) {
    // Even a refusal has this header.
    return SiteGuess.ownerAndName(gitUrl)
        .filter(
            it ->
                it.answers(
                    "api/v3/meta", answer -> !answer.header("X-GitHub-Request-Id").isEmpty()))
        .map(site -> site.section("github"));
  }

  @Override
  public List<String> setupSteps(Config config, Target target) {
    return target.find(APP_ID).isPresent() ? List.of() : super.setupSteps(config, target);
  }

  @Override
  protected PullApi api(Config config, Target target) {
    return new GitHubApi(new GitHubSite(config, target));
  }

  @Override
  public String webhookPath() {
    return "github";
  }

  @Override
  public List<Target> webhookTargets(Config config, WebhookDelivery delivery) {
    return delivery.narrow(
        config.targets().stream()
            .filter(it -> hosts(it) && delivery.isSignedFor(it, "X-Hub-Signature-256", "sha256"))
            .toList());
  }

  @Override
  public String webhookRefusal() {
    return "the signature matches no GitHub target's webhook_secret";
  }
}
