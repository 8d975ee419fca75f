package io.tarmac4j.router.core;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.dispatch.DeadLetterSender;
import io.tarmac4j.router.dispatch.MergerRegistry;
import io.tarmac4j.router.outbox.OutboxRelay;
import io.tarmac4j.router.store.StoreException;
import org.apache.camel.builder.RouteBuilder;
import org.jspecify.annotations.Nullable;

/** Receives mergers' reports, runs the timers and sends the outbox. */
final class CoreRoutes extends RouteBuilder {
  private final RouterCore core;
  private final OutboxRelay relay;

  CoreRoutes(RouterCore core, OutboxRelay relay) {
    this.core = core;
    this.relay = relay;
  }

  @Override
  public void configure() {
    var deadLetters = new DeadLetterSender(getContext().createProducerTemplate());

    from(Addresses.RESULTS.from() + "?disableReplyTo=true")
        .routeId("reports")
        .routePolicy(relay)
        .process(exchange -> take(exchange.getMessage().getBody(String.class), deadLetters));

    from("timer:ticks?period=500&delay=500").routeId("ticks").process(exchange -> core.tick());
    from("timer:pruning?delay=0&period=3600000")
        .routeId("pruning")
        .process(exchange -> core.prune());
    from("timer:pulse?delay=0&period=" + Report.Heartbeat.INTERVAL.toMillis())
        .routeId("pulse")
        // A missing pulse is how the router learns that the broker is down.
        .onException(Exception.class)
        .handled(true)
        .end()
        .process(exchange -> exchange.getMessage().setBody(Json.write(MergerRegistry.PULSE)))
        .to(Addresses.RESULTS.to() + "?explicitQosEnabled=true&deliveryPersistent=false");
  }

  private void take(@Nullable String json, DeadLetterSender deadLetters) {
    try {
      Report report = Json.read(json, Report.class);
      core.storing().retryUntilStored(() -> core.take(report), getContext()::isStopping);
    } catch (StoreException stopping) {
      // The broker keeps the report for the next router.
      throw stopping;
    } catch (RuntimeException e) {
      deadLetters.add(Addresses.RESULTS, json, ErrorMessages.describe(e));
    }
  }
}
