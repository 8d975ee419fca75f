package io.tarmac4j.forge;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.ForgeSyntax;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A kind of forge. To add one, implement this in a package of its own, and name the class in {@code
 * META-INF/services/io.tarmac4j.model.config.ForgeSyntax}. Every command creates all providers, so
 * they hold no state.
 */
public interface ForgeProvider extends ForgeSyntax {
  /** Marks bugs as fixed. Doing it twice is harmless. */
  interface BugTracker {
    void resolve(Target target, List<Long> bugs);
  }

  /** Builds packages from a target's trunk. Asking twice is harmless. */
  interface PackageRecipe {
    void requestBuilds();
  }

  /** Gets credentials for the bot with a person's help, for {@code tarmac authenticate}. */
  interface InteractiveLogin {
    /** Prints instructions, waits for the person, and writes the credentials to the file. */
    void run(Config config, Path file, boolean staging, Consumer<String> print) throws IOException;
  }

  static List<ForgeProvider> all() {
    return ForgeRegistry.all().stream().map(ForgeProvider.class::cast).toList();
  }

  static ForgeProvider of(Target target) {
    return (ForgeProvider) ForgeRegistry.find(target.forge()).orElseThrow();
  }

  /** Opens one of its targets, without any I/O. */
  Forge open(Config config, Target target);

  /** Equal for two of its targets that may be in the same repository. It needs no I/O. */
  default String repositoryGroup(Target target) {
    return target.repository();
  }

  /** The path of its webhook under {@code /webhooks/}. A final {@code *} matches any suffix. */
  String webhookPath();

  /** The targets to poll for a delivery. It must be authentic for each, or else is refused. */
  List<Target> webhookTargets(Config config, WebhookDelivery delivery);

  /** The reason given for refusing a delivery. It must not reveal which targets exist. */
  String webhookRefusal();

  /** The numbers of the bugs that a commit message says it fixes, in this forge's notation. */
  default List<Long> bugsNamedIn(String message) {
    return List.of();
  }

  /** Its bug tracker, if the target uses it. The target may be on another forge. */
  default Optional<BugTracker> bugTracker(Config config, Target target) {
    return Optional.empty();
  }

  /** The target's package recipe, if it has one here. The target may be on another forge. */
  default Optional<PackageRecipe> packageRecipe(Config config, Target target) {
    return Optional.empty();
  }

  default Optional<InteractiveLogin> interactiveLogin() {
    return Optional.empty();
  }

  /** As {@link #sectionFor}, for a forge on a host of its own, which it may ask. Sends no login. */
  default Optional<String> discover(String gitUrl) {
    return Optional.empty();
  }

  /** What a person must still do for a new target, each a phrase that begins with a verb. */
  default List<String> setupSteps(Config config, Target target) {
    return List.of();
  }

  /** Whether the target is on this forge. */
  default boolean hosts(Target target) {
    return prefixes().contains(target.forge());
  }
}
