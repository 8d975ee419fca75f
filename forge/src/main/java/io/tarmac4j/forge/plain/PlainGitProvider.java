package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Any Git remote as a forge: {@code [git:NAME]}. */
public final class PlainGitProvider implements ForgeProvider {
  @Override
  public List<String> prefixes() {
    return List.of("git");
  }

  @Override
  public String repositoryForm() {
    return "NAME";
  }

  @Override
  public Optional<String> problem(Target target) {
    return target.find(Keys.URL).isPresent()
        ? Optional.empty()
        : Optional.of("needs a url: the path or Git URL of its repository");
  }

  @Override
  public Optional<String> sectionFor(String gitUrl) {
    String name = withoutSuffix(gitUrl).replaceFirst(".*[/:]", "").replaceAll("[^\\w.-]", "-");
    return Optional.of("[git:%s]\nurl = %s\n".formatted(name, gitUrl.replace("%", "%%")));
  }

  @Override
  public Forge open(Config config, Target target) {
    Remote remote = Remote.of(target, target.get(Keys.URL));
    Path cache = config.dirs().cache().resolve("proposals-v1").resolve(target.fileName());
    return new PlainGitForge(remote, target.branch().orElse(null), cache, config::committer);
  }

  /** The URL without a login or a suffix. For a path, symbolic links are resolved. */
  @Override
  public String repositoryGroup(Target target) {
    String url = target.get(Keys.URL).replaceFirst("^file://", "");
    try {
      return withoutSuffix(
          url.startsWith("/")
              ? Path.of(url).toRealPath().toString()
              : url.replaceFirst("^(https?://)[^/]*@", "$1"));
    } catch (IOException missing) {
      return withoutSuffix(url);
    }
  }

  @Override
  public String webhookPath() {
    return "git/*";
  }

  @Override
  public List<Target> webhookTargets(Config config, WebhookDelivery delivery) {
    String name = delivery.pathSuffix();
    return config.findTarget("git:" + name).or(() -> config.findTarget(name)).stream()
        .filter(target -> delivery.isSignedFor(target, "X-Hub-Signature-256", "sha256"))
        .toList();
  }

  @Override
  public String webhookRefusal() {
    return "no target of that name has a webhook_secret that matches X-Hub-Signature-256";
  }

  private static String withoutSuffix(String url) {
    return url.replaceFirst("/*(\\.git)?/*$", "");
  }
}
