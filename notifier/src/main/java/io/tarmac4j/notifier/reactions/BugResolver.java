package io.tarmac4j.notifier.reactions;

import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;

/** Marks the bugs that a landing names as fixed, in the target's bug tracker. */
public record BugResolver(Config config) implements Reaction {

  @Override
  public void react(Event event, Target target) {
    Landing landing = event.landing();
    if (landing != null && !landing.bugs().isEmpty()) {
      ForgeProvider.all().stream()
          .flatMap(forge -> forge.bugTracker(config, target).stream())
          .forEach(tracker -> tracker.resolve(target, landing.bugs()));
    }
  }
}
