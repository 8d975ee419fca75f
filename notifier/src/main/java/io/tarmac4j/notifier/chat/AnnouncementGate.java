package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.notifier.chat.irc.IrcClient;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.util.concurrent.CamelThreadFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a route only while the bot holds its nick. Meanwhile announcements stay with the broker, in
 * order, for whichever notifier can speak first.
 */
public final class AnnouncementGate implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AnnouncementGate.class);

  private final IrcClient link;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          new CamelThreadFactory("#name#", "irc-route", true));

  public AnnouncementGate(IrcClient link) {
    this.link = link;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task ends with its executor.
  public void run(CamelContext context, String route) {
    thread.scheduleWithFixedDelay(() -> follow(context, route), 0, 250, TimeUnit.MILLISECONDS);
  }

  private void follow(CamelContext context, String route) {
    var routes = context.getRouteController();
    var status = context.isStarted() ? routes.getRouteStatus(route) : null;
    if (status == null) {
      return;
    }
    link.open();
    try {
      if (link.ready() && !status.isStarted()) {
        routes.startRoute(route);
      } else if (!link.ready() && status.isStarted()) {
        routes.stopRoute(route);
      }
    } catch (Exception e) {
      LOG.warn("IRC: cannot start or stop announcing: {}", ErrorMessages.describe(e));
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
