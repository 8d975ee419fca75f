package io.tarmac4j.router.outbox;

import static java.util.Objects.requireNonNull;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.router.dispatch.Listeners;
import io.tarmac4j.router.dispatch.OutageTracker;
import io.tarmac4j.router.store.Outbox;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.Route;
import org.apache.camel.support.RoutePolicySupport;
import org.jspecify.annotations.Nullable;

/** Sends the outbox's messages to the broker as they are committed, while its route runs. */
public final class OutboxRelay extends RoutePolicySupport {
  private static final Duration ROUND = Duration.ofSeconds(2);

  private final Outbox outbox;
  private final OutageTracker outage;
  private final Listeners listeners;
  private final Map<String, String> endpoints =
      Addresses.all().stream().collect(Collectors.toMap(Address::name, Address::to));
  private volatile @Nullable Thread thread;

  public OutboxRelay(Outbox outbox, OutageTracker outage, Listeners listeners) {
    this.outbox = outbox;
    this.outage = outage;
    this.listeners = listeners;
  }

  @Override
  public void onStart(Route route) {
    if (thread == null) {
      Thread started =
          DaemonThreads.named("outbox").newThread(() -> relay(route.getCamelContext()));
      thread = started;
      started.start();
    }
  }

  @Override
  public void onStop(Route route) {
    Thread stopping = thread;
    thread = null;
    if (stopping != null) {
      outbox.signal();
      try {
        stopping.join(ROUND.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      stopping.interrupt();
    }
  }

  private boolean isWanted() {
    return Thread.currentThread().equals(thread);
  }

  private void relay(CamelContext context) {
    try (ProducerTemplate broker = context.createProducerTemplate()) {
      while (isWanted()) {
        round(broker);
      }
    } catch (InterruptedException | IOException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void round(ProducerTemplate broker) throws InterruptedException {
    try {
      int sent = outbox.deliver(message -> send(broker, message));
      outage.ended();
      if (sent > 0) {
        listeners.changed();
      } else {
        outbox.awaitSignal(ROUND);
      }
    } catch (RuntimeException e) {
      if (isWanted()) {
        outage.failed(ErrorMessages.describe(e));
        listeners.changed();
        outbox.awaitSignal(outage.pause());
      }
    }
  }

  private void send(ProducerTemplate broker, Outbox.Message message) {
    String type = message.eventType();
    broker.sendBodyAndHeaders(
        requireNonNull(endpoints.get(message.address()), message.address()),
        message.body(),
        type == null ? Map.of() : Map.of(Addresses.EVENT_TYPE, type));
  }
}
