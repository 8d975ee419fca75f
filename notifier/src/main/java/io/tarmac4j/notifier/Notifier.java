package io.tarmac4j.notifier;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.notifier.chat.AnnouncementGate;
import io.tarmac4j.notifier.chat.ChatRoutes;
import io.tarmac4j.notifier.chat.irc.IrcClient;
import io.tarmac4j.notifier.chat.irc.IrcSettings;
import io.tarmac4j.notifier.reactions.BugResolver;
import io.tarmac4j.notifier.reactions.ChatReaction;
import io.tarmac4j.notifier.reactions.CiaReaction;
import io.tarmac4j.notifier.reactions.ConsoleReaction;
import io.tarmac4j.notifier.reactions.PluginReaction;
import io.tarmac4j.notifier.reactions.Reaction;
import io.tarmac4j.notifier.reactions.ReactionRoutes;
import io.tarmac4j.notifier.reactions.RecipeBuilder;
import io.tarmac4j.notifier.reactions.StatusReaction;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.camel.builder.RouteBuilder;

/** The part that reacts to events, and speaks on IRC. */
public final class Notifier implements AutoCloseable {
  private static final Duration ROUTER_PATIENCE = Duration.ofSeconds(20);

  private final Config config;
  private final boolean takesCommands;
  private final Optional<IrcClient> link;
  private final Optional<AnnouncementGate> whileOnIrc;
  private final List<Reaction> reactions;

  /**
   * Connects to nothing yet.
   *
   * @param out where announcements are printed
   * @param takesCommands false for a run that ends: it joins IRC only if it has something to say
   */
  public Notifier(
      Config config, Forges forges, Plugins plugins, PrintStream out, boolean takesCommands) {
    this.config = config;
    this.takesCommands = takesCommands;
    link = IrcSettings.of(config).map(IrcClient::new);
    whileOnIrc = link.filter(any -> takesCommands).map(AnnouncementGate::new);
    reactions =
        List.of(
            new StatusReaction(forges),
            new ConsoleReaction(out),
            new ChatReaction(config, link.orElse(null)),
            new BugResolver(config),
            new RecipeBuilder(config),
            new CiaReaction(),
            new PluginReaction(forges, plugins));
  }

  /** A route for each reaction, and those of chat. */
  public RouteBuilder routes() {
    // What one short run leaves waiting must fall due early in the next.
    var reactionRoutes = new ReactionRoutes(config, Duration.ofSeconds(takesCommands ? 30 : 4));
    return new RouteBuilder() {
      @Override
      public void configure() throws Exception {
        for (Reaction reaction : reactions) {
          var route = reactionRoutes.add(this, reaction);
          if (reaction.queue() == Addresses.Reaction.IRC && whileOnIrc.isPresent()) {
            route.autoStartup(false);
            whileOnIrc.get().run(getContext(), route.getRouteId());
            new ChatRoutes(config, link.orElseThrow(), ROUTER_PATIENCE).add(this);
          }
        }
      }
    };
  }

  @Override
  public void close() {
    whileOnIrc.ifPresent(AnnouncementGate::close);
    link.ifPresent(IrcClient::close);
    reactions.forEach(Reaction::close);
  }
}
