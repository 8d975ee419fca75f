package io.tarmac4j.router.core;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.dispatch.EventLinks;
import io.tarmac4j.router.dispatch.Listeners;
import io.tarmac4j.router.dispatch.MergerRegistry;
import io.tarmac4j.router.dispatch.OutageTracker;
import io.tarmac4j.router.dispatch.QueueDispatcher;
import io.tarmac4j.router.outbox.OutboxRelay;
import io.tarmac4j.router.previews.PreviewService;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policy;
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
public final class RouterCore {
  private static final Logger LOG = LoggerFactory.getLogger(RouterCore.class);

  private final Store store;
  private final Policy.Run run;
  private final Clock clock;
  private final Listeners listeners = new Listeners();
  private final MergerRegistry mergers;
  private final QueueDispatcher queues;
  private final PreviewService previews;
  private final OutageTracker storing;
  private final OutageTracker sending;
  private final Map<String, Target> targets = new ConcurrentHashMap<>();

  /** {@code targetMoved} hears of the proposals whose forge now shows an old diff. */
  public RouterCore(
      Config config,
      Store store,
      Policy.Run run,
      Clock clock,
      BiConsumer<Target, List<Proposal>> targetMoved) {
    this.store = store;
    this.run = run;
    this.clock = clock;
    this.mergers = new MergerRegistry(store.heartbeats(), clock);
    UnaryOperator<Event> linked =
        run.single() ? UnaryOperator.identity() : new EventLinks(config)::add;
    this.queues = new QueueDispatcher(store, mergers, run, linked, listeners);
    this.previews = new PreviewService(store, queues, mergers, listeners, targetMoved);
    this.storing = new OutageTracker("Using the database", clock);
    this.sending = new OutageTracker("Sending from the outbox", clock);
    if (run.single()) {
      mergers.hear(MergerRegistry.PULSE);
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
          PreviewService.owns(finished.job()) ? previews::finish : this::finish;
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
        mergers.hear(MergerRegistry.PULSE);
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
    return CoreRoutes.of(this, new OutboxRelay(store.outbox(), sending, listeners));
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

  public MergerRegistry mergers() {
    return mergers;
  }

  public QueueDispatcher queues() {
    return queues;
  }

  public PreviewService previews() {
    return previews;
  }

  /** Whether messages wait for the database. */
  public OutageTracker storing() {
    return storing;
  }

  /** Whether the outbox waits for the broker or the database. */
  public OutageTracker sending() {
    return sending;
  }
}
