package io.tarmac4j.notifier;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.notifier.chat.AnnouncementGate;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatRoutes;
import io.tarmac4j.notifier.chat.ChatStatusRoute;
import io.tarmac4j.notifier.chat.irc.IrcNetwork;
import io.tarmac4j.notifier.chat.matrix.MatrixNetwork;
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
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.apache.camel.builder.RouteBuilder;

/** The part that reacts to events, and takes commands from chat. */
public final class Notifier implements AutoCloseable {
  private static final Duration ROUTER_TIMEOUT = Duration.ofSeconds(20);

  /** Every chat network, by its queue of announcements. */
  private static final Map<Addresses.Reaction, Function<Config, Optional<ChatNetwork>>> NETWORKS =
      Map.of(Addresses.Reaction.IRC, IrcNetwork::of, Addresses.Reaction.MATRIX, MatrixNetwork::of);

  private final Config config;
  private final Forges forges;
  private final boolean takesCommands;
  private final Map<Addresses.Reaction, ChatNetwork> networks =
      new EnumMap<>(Addresses.Reaction.class);
  private final List<AnnouncementGate> gates = new CopyOnWriteArrayList<>();
  private final Map<Addresses.Reaction, Reaction> reactions =
      new EnumMap<>(Addresses.Reaction.class);

  /**
   * Connects to nothing yet.
   *
   * @param out where announcements are printed
   * @param takesCommands false for a single run, which connects to chat only to announce
   */
  public Notifier(
      Config config, Forges forges, Plugins plugins, PrintStream out, boolean takesCommands) {
    this.config = config;
    this.forges = forges;
    this.takesCommands = takesCommands;
    reactions.put(Addresses.Reaction.STATUS, new StatusReaction(forges));
    reactions.put(Addresses.Reaction.CONSOLE, new ConsoleReaction(out));
    reactions.put(Addresses.Reaction.BUGS, new BugResolver(config));
    reactions.put(Addresses.Reaction.RECIPES, new RecipeBuilder(config));
    reactions.put(Addresses.Reaction.CIA, new CiaReaction());
    reactions.put(Addresses.Reaction.PLUGINS, new PluginReaction(forges, plugins));
    NETWORKS.forEach(
        (queue, open) -> {
          open.apply(config).ifPresent(network -> networks.put(queue, network));
          reactions.put(queue, new ChatReaction(networks.get(queue)));
        });
  }

  /** The chat networks that the config names, not yet connected. */
  public static List<ChatNetwork> networks(Config config) {
    return new EnumMap<>(NETWORKS)
        .values().stream().flatMap(open -> open.apply(config).stream()).toList();
  }

  /** A route for each reaction, and one for each chat network's commands. */
  public RouteBuilder routes() {
    // A single run retries sooner, so that what it leaves is due when the next run starts.
    var reactionRoutes = new ReactionRoutes(config, Duration.ofSeconds(takesCommands ? 30 : 4));
    return new RouteBuilder() {
      @Override
      public void configure() throws Exception {
        for (var reaction : reactions.entrySet()) {
          var route = reactionRoutes.add(this, reaction.getKey(), reaction.getValue());
          ChatNetwork network = networks.get(reaction.getKey());
          if (takesCommands && network != null) {
            route.autoStartup(false);
            gates.add(new AnnouncementGate(network, getContext(), route.getRouteId()));
            new ChatRoutes(config, forges, network, ROUTER_TIMEOUT).add(this);
            new ChatStatusRoute(config, network).add(this);
          }
        }
      }
    };
  }

  @Override
  public void close() {
    gates.forEach(AnnouncementGate::close);
    networks.values().forEach(ChatNetwork::close);
  }
}
