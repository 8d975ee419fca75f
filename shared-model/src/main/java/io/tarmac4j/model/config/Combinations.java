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

  static Optional<String> problem(Config config) {
    Optional<String> client = config.find(Keys.BROKER_CLIENT_USER);
    if (client.isPresent() != config.find(Keys.BROKER_CLIENT_PASSWORD).isPresent()) {
      return Optional.of("broker_client_user and broker_client_password go together");
    }
    if (client.equals(config.find(Keys.BROKER_USER))) {
      return Optional.of("broker_client_user must differ from broker_user");
    }
    if (config.get(Keys.HTTP_PRIVATE) && config.find(Keys.HTTP_TOKEN).isEmpty()) {
      return Optional.of("http_private needs an http_token");
    }
    Optional<String> httpToken = config.find(Keys.HTTP_TOKEN).map(Secret::reveal);
    if (httpToken.isPresent()
        && config.targets().stream()
            .anyMatch(it -> it.find(Keys.CI_TOKEN).map(Secret::reveal).equals(httpToken))) {
      return Optional.of(
          "ci_token must differ from http_token, or whoever may approve could also pass a build");
    }
    return config
        .find(Keys.DATABASE_URL)
        .filter(url -> !url.reveal().startsWith("jdbc:postgresql:"))
        .map(url -> "database_url must begin jdbc:postgresql:");
  }
}
