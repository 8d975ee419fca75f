package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.DaemonThreads;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a network's announcing route only while this process can speak there. Meanwhile the
 * announcements stay on the broker, in order, for whichever notifier connects first.
 */
public final class AnnouncementGate implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AnnouncementGate.class);

  private final ChatNetwork network;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("chat-gate"));

  @SuppressWarnings("FutureReturnValueIgnored") // The task ends with its executor.
  public AnnouncementGate(ChatNetwork network, CamelContext context, String route) {
    this.network = network;
    thread.scheduleWithFixedDelay(() -> follow(context, route), 0, 250, TimeUnit.MILLISECONDS);
  }

  private void follow(CamelContext context, String route) {
    var routes = context.getRouteController();
    var status = context.isStarted() ? routes.getRouteStatus(route) : null;
    if (status == null) {
      return;
    }
    network.open();
    try {
      if (network.ready() && !status.isStarted()) {
        routes.startRoute(route);
      } else if (!network.ready() && status.isStarted()) {
        routes.stopRoute(route);
      }
    } catch (Exception e) {
      LOG.warn("{}: cannot start or stop announcing: {}", network, ErrorMessages.describe(e));
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
