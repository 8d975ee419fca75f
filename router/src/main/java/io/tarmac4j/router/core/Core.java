package io.tarmac4j.router.core;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.queue.Input;
import io.tarmac4j.router.queue.Policy;
import io.tarmac4j.router.store.Store;
import io.tarmac4j.router.store.StoreException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.camel.builder.RouteBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What every router has, whether it serves or makes a single run. */
public final class Core {
  private static final Logger LOG = LoggerFactory.getLogger(Core.class);

  private final Store store;
  private final Policy.Run run;
  private final Clock clock;
  private final Listeners listeners = new Listeners();
  private final Mergers mergers;
  private final Queues queues;
  private final Previews previews;
  private final Outage storing;
  private final Outage sending;
  private final Map<String, Target> targets = new ConcurrentHashMap<>();

  /** {@code targetMoved} hears of the proposals whose forge now shows an old diff. */
  public Core(
      Config config,
      Store store,
      Policy.Run run,
      Clock clock,
      BiConsumer<Target, List<Proposal>> targetMoved) {
    this.store = store;
    this.run = run;
    this.clock = clock;
    this.mergers = new Mergers(store.heartbeats(), clock);
    UnaryOperator<Event> linked = run.single() ? UnaryOperator.identity() : new Links(config)::add;
    this.queues = new Queues(store, mergers, run, linked, listeners);
    this.previews = new Previews(store, queues, mergers, listeners, targetMoved);
    this.storing = new Outage("Using the database", clock);
    this.sending = new Outage("Sending from the outbox", clock);
    if (run.single()) {
      mergers.hear(Mergers.PULSE);
    } else {
      config.targets().forEach(this::attend);
    }
  }

  /** From now on the target's queue gets its ticks and its reports. */
  public void attend(Target target) {
    targets.put(target.name(), target);
  }

  /** Acts on what a merger says, or throws {@link MalformedException}. */
  void take(Report report) {
    if (report instanceof Report.Heartbeat heartbeat) {
      if (mergers.hear(heartbeat)) {
        queues.tick(targets.values());
      }
    } else if (report instanceof Report.Started started) {
      attended(started.target())
          .ifPresent(t -> queues.tell(t, new Input.Started(started.job(), started.merger())));
    } else if (report instanceof Report.Finished finished) {
      BiConsumer<Target, Report.Finished> owner =
          Previews.owns(finished.job()) ? previews::finish : this::finish;
      attended(finished.target()).ifPresent(target -> owner.accept(target, finished));
    }
  }

  /** Trunk has moved by the time a queue drains, and the mergers have time for previews. */
  private void finish(Target target, Report.Finished report) {
    boolean drained =
        queues.finish(target, report).stream()
            .anyMatch(event -> event.type() == Event.Type.DRAINED);
    if (drained && !run.single()) {
      previews.refresh(target);
    }
  }

  /**
   * A single run passes over what an earlier one left for other targets: their own run redoes it.
   */
  private Optional<Target> attended(String name) {
    Target target = targets.get(name);
    if (target == null && !run.single()) {
      throw new MalformedException("this router has no target named " + name);
    }
    return Optional.ofNullable(target);
  }

  void tick() {
    try {
      if (run.single()) {
        // The broker is in this process, so it is silent only when the ticks are too.
        mergers.hear(Mergers.PULSE);
      }
      queues.tick(targets.values());
    } catch (StoreException e) {
      storing.failed(ErrorMessages.describe(e));
    }
    if (run.single()) {
      listeners.changed();
    }
  }

  /** Forgets what is old. Failing at that harms nothing. */
  public void prune() {
    try {
      store.prune(clock.instant());
    } catch (StoreException e) {
      LOG.debug("Nothing was pruned: {}", e.getMessage());
    }
  }

  /** The routes that take reports, pass time and empty the outbox. */
  public RouteBuilder routes() {
    return CoreRoutes.of(this, new Courier(store.outbox(), sending, listeners));
  }

  public Store store() {
    return store;
  }

  public Clock clock() {
    return clock;
  }

  public Listeners listeners() {
    return listeners;
  }

  public Mergers mergers() {
    return mergers;
  }

  public Queues queues() {
    return queues;
  }

  public Previews previews() {
    return previews;
  }

  /** Whether messages wait for the database. */
  public Outage storing() {
    return storing;
  }

  /** Whether the outbox waits for the broker or the database. */
  public Outage sending() {
    return sending;
  }
}
