package io.tarmac4j.model.messages;

import static io.tarmac4j.model.messages.Event.Type.CANCELLED;
import static io.tarmac4j.model.messages.Event.Type.CONFLICTED;
import static io.tarmac4j.model.messages.Event.Type.DRAINED;
import static io.tarmac4j.model.messages.Event.Type.HELD;
import static io.tarmac4j.model.messages.Event.Type.LANDED;
import static io.tarmac4j.model.messages.Event.Type.PAUSED;
import static io.tarmac4j.model.messages.Event.Type.REJECTED;
import static io.tarmac4j.model.messages.Event.Type.RESUMED;
import static io.tarmac4j.model.messages.Event.Type.SKIPPED;
import static io.tarmac4j.model.messages.Event.Type.STALLED;
import static io.tarmac4j.model.messages.Event.Type.TRIED;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every address between the parts. */
public final class Addresses {
  /** Requests for the router, answered at their reply-to address. */
  public static final Address REQUESTS = new Address("tarmac.requests", false);

  /** Requests that a router has put aside because they need a forge, which may be slow. */
  public static final Address SLOW_REQUESTS = new Address("tarmac.slow-requests", false);

  /** Builds and tries. */
  public static final Address JOBS = new Address("tarmac.jobs", false);

  /** Landings, apart so that they never wait behind a build. */
  public static final Address LANDS = new Address("tarmac.lands", false);

  /** Previews, apart so that no build waits behind them. */
  public static final Address PREVIEWS = new Address("tarmac.previews", false);

  /** Reports from mergers. */
  public static final Address RESULTS = new Address("tarmac.results", false);

  /** Cancellations, to every merger that is connected. */
  public static final Address CANCELLATIONS = new Address("tarmac.cancellations", true);

  /** Events, each with an {@link #EVENT_TYPE} header. */
  public static final Address EVENTS = new Address("tarmac.events", true);

  /** Messages that were given up, with {@link #DEAD_ORIGIN} and {@link #DEAD_REASON} headers. */
  public static final Address DEAD_LETTERS = new Address("tarmac.dead", false);

  /** The header that holds an event's type, by which the broker picks its reactions. */
  public static final String EVENT_TYPE = "tarmacEvent";

  /** The header that names the address to which a dead letter is replayed. */
  public static final String DEAD_ORIGIN = "tarmacOrigin";

  /** The header that says why a dead letter was given up. */
  public static final String DEAD_REASON = "tarmacReason";

  private Addresses() {}

  /** Every address, for declaring them on a broker. */
  public static List<Address> all() {
    var work = Stream.of(REQUESTS, SLOW_REQUESTS, JOBS, LANDS, PREVIEWS, RESULTS);
    var notices = Stream.of(CANCELLATIONS, EVENTS, DEAD_LETTERS);
    var reactions = Stream.of(Reaction.values()).map(Reaction::address);
    return Stream.of(work, notices, reactions).flatMap(group -> group).toList();
  }

  /**
   * The notifier's queues. The broker copies events to them, rather than have them subscribe, so
   * that a login which may read events cannot take them from a reaction.
   */
  public enum Reaction {
    STATUS(LANDED, REJECTED, SKIPPED, TRIED, HELD, CONFLICTED, CANCELLED),
    CONSOLE(LANDED, REJECTED, TRIED, HELD, STALLED),
    IRC(LANDED, REJECTED, TRIED, HELD, STALLED, PAUSED, RESUMED, CANCELLED),
    MATRIX(LANDED, REJECTED, TRIED, HELD, STALLED, PAUSED, RESUMED, CANCELLED),
    BUGS(LANDED),
    RECIPES(DRAINED),
    CIA(LANDED),
    PLUGINS(LANDED, DRAINED);

    private final String types;

    Reaction(Event.Type... types) {
      this.types = Stream.of(types).map(type -> "'" + type + "'").collect(Collectors.joining(","));
    }

    /** The reaction's own durable queue. */
    public Address address() {
      return new Address("tarmac.reactions." + name().toLowerCase(Locale.ROOT), false);
    }

    /** The broker's filter for the events that the reaction gets. */
    public String filter() {
      return EVENT_TYPE + " IN (" + types + ")";
    }

    /** Whether events must come one by one. If not, several targets are served at once. */
    public boolean isInOrder() {
      return this != STATUS && this != BUGS && this != RECIPES && this != CIA;
    }
  }
}
