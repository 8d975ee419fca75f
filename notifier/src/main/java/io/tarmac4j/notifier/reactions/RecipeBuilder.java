package io.tarmac4j.notifier.reactions;

import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;

/** Has a target's package recipe built when its queue has drained with something landed. */
public record RecipeBuilder(Config config) implements Reaction {

  @Override
  public void react(Event event, Target target) {
    Integer landed = event.count();
    if (landed != null && landed > 0) {
      ForgeProvider.all().stream()
          .flatMap(forge -> forge.packageRecipe(config, target).stream())
          .forEach(ForgeProvider.PackageRecipe::requestBuilds);
    }
  }
}
