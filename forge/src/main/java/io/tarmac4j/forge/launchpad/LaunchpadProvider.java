package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.WebhookDelivery;
import io.tarmac4j.forge.launchpad.api.OAuthLogin;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.nio.file.Files;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Launchpad as a forge, {@code [lp:REPOSITORY]}, and as any target's bug tracker and builder. */
public final class LaunchpadProvider implements ForgeProvider {
  private static final Pattern BAZAAR =
      Pattern.compile("([^~/+][^/]*|~[^/]+/[^/+][^/]*)/([^/+][^/]*)");
  private static final Pattern GIT_URL =
      Pattern.compile("(?:lp:|[\\w+]+://(?:[^/@]*@)?git\\.launchpad\\.net/)([^:\\s]+?)/*");
  private static final Pattern BUG_LIST =
      Pattern.compile("(?i)\\bLP:\\s*+#\\d++(?:\\s*+,\\s*+#\\d++)*+");
  private static final Pattern BUG_NUMBER = Pattern.compile("#0*([1-9]\\d{0,14})\\b");

  @Override
  public List<String> prefixes() {
    return List.of("lp");
  }

  @Override
  public String repositoryForm() {
    return "REPOSITORY";
  }

  @Override
  public void checkRepository(String repository) {
    Matcher bazaar = BAZAAR.matcher(repository);
    if (bazaar.matches()) {
      throw new IllegalArgumentException(
          ("this names a Bazaar branch. For Git write [lp:%s] for the default branch, or"
                  + " [lp:%s:%s] for the branch of that name%s")
              .formatted(
                  bazaar.group(1),
                  bazaar.group(1),
                  bazaar.group(2),
                  repository.startsWith("~") ? "" : ", with bug_series = " + bazaar.group(2)));
    }
  }

  @Override
  public boolean needsSection() {
    return false;
  }

  /** These are constants of {@link Keys} because they are part of the plugin API. */
  @Override
  public List<Key<?>> keys() {
    return List.of(
        Keys.LAUNCHPAD_API,
        Keys.LAUNCHPAD_WEB,
        Keys.BUG_PROJECT,
        Keys.BUG_SERIES,
        Keys.SET_MILESTONE,
        Keys.DEFAULT_MILESTONE,
        Keys.PACKAGE_RECIPE,
        Keys.RECIPE_SERIES);
  }

  @Override
  public Optional<String> sectionFor(String gitUrl) {
    Matcher url = GIT_URL.matcher(gitUrl);
    return url.matches() ? Optional.of("[lp:" + url.group(1) + "]\n") : Optional.empty();
  }

  @Override
  public Forge open(Config config, Target target) {
    return new LaunchpadForge(
        WebService.of(config), target, config.dirs().cache(), InstantSource.system());
  }

  /** The project, because a short name can stand for any of its repositories. */
  @Override
  public String repositoryGroup(Target target) {
    return target.repository().replaceFirst("^~[^/]*/", "").replaceFirst("/.*", "");
  }

  @Override
  public String webhookPath() {
    return "launchpad";
  }

  @Override
  public List<Target> webhookTargets(Config config, WebhookDelivery delivery) {
    return delivery.narrow(
        config.targets().stream()
            .filter(it -> hosts(it) && delivery.isSignedFor(it, "X-Hub-Signature", "sha1"))
            .toList());
  }

  @Override
  public String webhookRefusal() {
    return "X-Hub-Signature matches no Launchpad target's webhook_secret";
  }

  /** Finds lists such as {@code LP: #12, #34}. */
  @Override
  public List<Long> bugsNamedIn(String message) {
    return BUG_LIST
        .matcher(message)
        .results()
        .flatMap(list -> BUG_NUMBER.matcher(list.group()).results())
        .map(number -> Long.valueOf(number.group(1)))
        .toList();
  }

  @Override
  public Optional<BugTracker> bugTracker(Config config, Target target) {
    return hosts(target) || target.find(Keys.BUG_PROJECT).isPresent()
        ? Optional.of(new LaunchpadBugs(WebService.of(config), InstantSource.system()))
        : Optional.empty();
  }

  @Override
  public Optional<PackageRecipe> packageRecipe(Config config, Target target) {
    List<String> series = target.get(Keys.RECIPE_SERIES);
    return target
        .find(Keys.PACKAGE_RECIPE)
        .map(name -> () -> new LaunchpadRecipes(WebService.of(config)).build(name, series));
  }

  @Override
  public List<String> setupSteps(Config config, Target target) {
    return Files.exists(config.dirs().credentials())
        ? List.of()
        : List.of("run 'tarmac authenticate' as the bot's account");
  }

  @Override
  public Optional<InteractiveLogin> interactiveLogin() {
    return Optional.of(OAuthLogin::run);
  }
}
