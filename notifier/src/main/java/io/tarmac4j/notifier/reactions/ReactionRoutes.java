package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.notifier.reactions.Disposition.DeadLetter;
import io.tarmac4j.notifier.reactions.Disposition.FailureCounts;
import io.tarmac4j.notifier.reactions.Disposition.Retry;
import java.time.Duration;
import java.util.Locale;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Predicate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;

/** Builds a reaction's route. An event to retry goes back to the broker, so it blocks no other. */
public record ReactionRoutes(Config config, Duration longestDelay) {
  private static final String RESULT = "tarmacResult";
  private static final String OUTAGES = "tarmacOutages";
  private static final String FAULTS = "tarmacFaults";
  private static final String SCHEDULED = "_AMQ_SCHED_DELIVERY";
  private static final int MAX_THREADS = 4;

  public RouteDefinition add(RouteBuilder routes, Addresses.Reaction kind, Reaction reaction) {
    Address queue = kind.address();
    String name = kind.name().toLowerCase(Locale.ROOT);
    var policy = new RetryPolicy(config, name, reaction, longestDelay);
    int threads = kind.isInOrder() ? 1 : Math.min(MAX_THREADS, config.targets().size());
    RouteDefinition route =
        routes
            .from(
                queue.from()
                    + "?disableReplyTo=true&maxConcurrentConsumers="
                    + Math.max(1, threads))
            .routeId("react-" + name);
    route
        .process(exchange -> attempt(exchange, policy, queue))
        .choice()
        .when(resultIs(Retry.class))
        .to(queue.to())
        .when(resultIs(DeadLetter.class))
        .to(Addresses.DEAD_LETTERS.to());
    return route;
  }

  private static Predicate resultIs(Class<? extends Disposition> kind) {
    return exchange -> kind.isInstance(exchange.getProperty(RESULT));
  }

  private static void attempt(Exchange exchange, RetryPolicy policy, Address queue)
      throws InterruptedException {
    Message message = exchange.getMessage();
    String json = message.getBody(String.class);
    var failures = new FailureCounts(count(message, OUTAGES), count(message, FAULTS));
    Disposition result = policy.attempt(json, failures);
    exchange.setProperty(RESULT, result);
    // The broker's own headers, such as a duplicate id, must not be copied to the new message.
    message.removeHeaders("*", Addresses.EVENT_TYPE);
    message.setBody(json == null ? "" : json);
    if (result instanceof Retry retry) {
      message.setHeader(SCHEDULED, System.currentTimeMillis() + retry.delay().toMillis());
      message.setHeader(OUTAGES, retry.failures().outages());
      message.setHeader(FAULTS, retry.failures().faults());
    } else if (result instanceof DeadLetter dead) {
      message.setHeader(Addresses.DEAD_ORIGIN, queue.name());
      message.setHeader(Addresses.DEAD_REASON, dead.reason());
    }
  }

  private static int count(Message message, String header) {
    return message.getHeader(header) instanceof Integer count ? count : 0;
  }
}
