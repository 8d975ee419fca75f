package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.notifier.reactions.Disposition.GivenUp;
import io.tarmac4j.notifier.reactions.Disposition.History;
import io.tarmac4j.notifier.reactions.Disposition.Later;
import java.time.Duration;
import java.util.Locale;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Predicate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;

/**
 * The route of a reaction. An event that must wait goes back to the broker, so none waits for it.
 */
public final class ReactionRoutes {
  private static final String RESULT = "tarmacResult";
  private static final String OUTAGES = "tarmacOutages";
  private static final String FAULTS = "tarmacFaults";
  private static final String SCHEDULED = "_AMQ_SCHED_DELIVERY";
  private static final int MAX_THREADS = 4;

  private final Config config;
  private final Duration longestDelay;

  public ReactionRoutes(Config config, Duration longestDelay) {
    this.config = config;
    this.longestDelay = longestDelay;
  }

  public RouteDefinition add(RouteBuilder routes, Reaction reaction) {
    Address queue = reaction.queue().address();
    var attempts = new RetryPolicy(config, reaction, longestDelay);
    int threads = reaction.ordered() ? 1 : Math.min(MAX_THREADS, config.targets().size());
    RouteDefinition route =
        routes
            .from(
                queue.from()
                    + "?disableReplyTo=true&maxConcurrentConsumers="
                    + Math.max(1, threads))
            .routeId("react-" + reaction.queue().name().toLowerCase(Locale.ROOT));
    route
        .process(exchange -> attempt(exchange, attempts, queue))
        .choice()
        .when(resultIs(Later.class))
        .to(queue.to())
        .when(resultIs(GivenUp.class))
        .to(Addresses.DEAD_LETTERS.to());
    return route;
  }

  private static Predicate resultIs(Class<? extends Disposition> kind) {
    return exchange -> kind.isInstance(exchange.getProperty(RESULT));
  }

  private static void attempt(Exchange exchange, RetryPolicy attempts, Address queue)
      throws InterruptedException {
    Message message = exchange.getMessage();
    String json = message.getBody(String.class);
    var history = new History(count(message, OUTAGES), count(message, FAULTS));
    Disposition result = attempts.attempt(json, history);
    exchange.setProperty(RESULT, result);
    // The broker's own headers, such as a duplicate id, must not travel on with a copy.
    message.removeHeaders("*", Addresses.EVENT_TYPE);
    message.setBody(json == null ? "" : json);
    if (result instanceof Later later) {
      message.setHeader(SCHEDULED, System.currentTimeMillis() + later.delay().toMillis());
      message.setHeader(OUTAGES, later.history().outages());
      message.setHeader(FAULTS, later.history().faults());
    } else if (result instanceof GivenUp givenUp) {
      message.setHeader(Addresses.DEAD_ORIGIN, queue.name());
      message.setHeader(Addresses.DEAD_REASON, givenUp.reason());
    }
  }

  private static int count(Message message, String header) {
    return message.getHeader(header) instanceof Integer count ? count : 0;
  }
}
