package io.tarmac4j.router.dispatch;

import io.tarmac4j.model.Host;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Listen;
import io.tarmac4j.model.messages.Event;
import java.net.URI;
import java.util.Set;

/** Adds links to the dashboard to events. */
public final class EventLinks {
  private static final Set<Event.Type> LINKED =
      Set.of(Event.Type.REJECTED, Event.Type.TRIED, Event.Type.SKIPPED, Event.Type.HELD);

  private final String root;

  public EventLinks(Config config) {
    Listen listen = config.get(Keys.HTTP_LISTEN);
    boolean everywhere = listen.host().equals("0.0.0.0") || listen.host().equals("[::]");
    String own = "http://" + (everywhere ? Host.name() : listen.host()) + ":" + listen.port() + "/";
    this.root = config.find(Keys.HTTP_URL).map(URI::toString).orElse(own);
  }

  /** The event with a link to its job's log, if it has one. */
  public Event add(Event event) {
    return event.job() != null && LINKED.contains(event.type())
        ? event.withLink(root + "log?job=" + event.job())
        : event;
  }
}
