package io.tarmac4j.notifier.reactions;

import io.tarmac4j.forge.launchpad.LaunchpadBugs;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;

/** Sets the bugs that a landing names to Fix Committed. */
public final class BugResolver implements Reaction {
  private final Config config;

  public BugResolver(Config config) {
    this.config = config;
  }

  @Override
  public Addresses.Reaction queue() {
    return Addresses.Reaction.BUGS;
  }

  @Override
  public void react(Event event, Target target) {
    Landing landing = event.landing();
    if (landing != null && !landing.bugs().isEmpty() && LaunchpadBugs.areTracked(target)) {
      new LaunchpadBugs(config).resolve(target, landing.bugs());
    }
  }
}
