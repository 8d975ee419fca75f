package io.tarmac4j.router.dispatch;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Event;
import java.util.Set;

/** Adds links to the dashboard to events. */
public final class EventLinks {
  private static final Set<Event.Type> LINKED =
      Set.of(Event.Type.REJECTED, Event.Type.TRIED, Event.Type.SKIPPED, Event.Type.HELD);

  private final String root;

  public EventLinks(Config config) {
    this.root = config.dashboardUrl();
  }

  /** The event with a link to its job's log, if it has one. */
  public Event add(Event event) {
    return event.job() != null && LINKED.contains(event.type())
        ? event.withLink(root + "log?job=" + event.job())
        : event;
  }
}
