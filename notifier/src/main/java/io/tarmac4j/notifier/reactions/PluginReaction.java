package io.tarmac4j.notifier.reactions;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.PostCommit;
import io.tarmac4j.model.plugin.PostMerge;
import io.tarmac4j.model.plugin.host.Plugins;
import java.util.Objects;

/** Runs the hooks {@code post_commit} and {@code post_merge}. */
public record PluginReaction(Forges forges, Plugins plugins) implements Reaction {

  @Override
  public void react(Event event, Target target) {
    Landing landing = event.landing();
    if (event.type() == Event.Type.DRAINED && plugins.has(Hook.POST_MERGE)) {
      int landed = Objects.requireNonNullElse(event.count(), 0);
      plugins.postMerge(new PostMerge(target, landed), event.id());
    } else if (landing != null && landing.byBot() && plugins.has(Hook.POST_COMMIT)) {
      plugins.postCommit(new PostCommit(target, proposal(target, landing), landing), event.id());
    }
  }

  private Proposal proposal(Target target, Landing landing) {
    return forges
        .of(target)
        .find(landing.change())
        .orElseThrow(
            () -> new ForgeException(ForgeException.Kind.PERMANENT, "the proposal is deleted"));
  }
}
