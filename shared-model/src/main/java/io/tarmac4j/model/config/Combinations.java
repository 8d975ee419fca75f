package io.tarmac4j.model.config;

import java.util.Optional;

/** Checks the keys that make sense only together. */
final class Combinations {
  private Combinations() {}

  static Optional<String> problem(Target target) {
    Optional<String> ofForge = ForgeRegistry.find(target.forge()).flatMap(it -> it.problem(target));
    if (ofForge.isPresent()) {
      return ofForge;
    }
    if (target.find(Keys.PACKAGE_RECIPE).isPresent() && target.get(Keys.RECIPE_SERIES).isEmpty()) {
      return Optional.of("has a package_recipe, so it needs recipe_series too");
    }
    return target.get(Keys.LANDER_MASKS).stream()
        .filter(mask -> !mask.matches(".+!.+@.+"))
        .findFirst()
        .map(mask -> "lander_masks: '" + mask + "' is not of the form nick!user@host");
  }

  static void check(Config config) {
    Optional<String> client = config.find(Keys.BROKER_CLIENT_USER);
    require(
        config,
        client.isPresent() == config.find(Keys.BROKER_CLIENT_PASSWORD).isPresent(),
        "broker_client_user and broker_client_password go together");
    require(
        config,
        !client.equals(config.find(Keys.BROKER_USER)),
        "broker_client_user must differ from broker_user");
    require(
        config,
        !config.get(Keys.HTTP_PRIVATE) || config.find(Keys.HTTP_TOKEN).isPresent(),
        "http_private needs an http_token");
    require(
        config,
        config
            .find(Keys.DATABASE_URL)
            .map(url -> url.reveal().startsWith("jdbc:postgresql:"))
            .orElse(true),
        "database_url must begin jdbc:postgresql:");
  }

  private static void require(Config config, boolean condition, String problem) {
    if (!condition) {
      throw new ConfigException(config.dirs().configFile() + ": " + problem);
    }
  }
}
