package io.tarmac4j.router.core;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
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
import java.util.function.Function;
import org.apache.camel.builder.RouteBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The queues, previews and outbox, which run the same way in {@code serve} and {@code merge}. */
public final class RouterCore {
  private static final Logger LOG = LoggerFactory.getLogger(RouterCore.class);

  private final Store store;
  private final Config config;
  private final Clock clock;
  private final Listeners listeners = new Listeners();
  private final MergerRegistry mergers;
  private final QueueDispatcher queues;
  private final PreviewService previews;
  private final OutageTracker storing;
  private final OutageTracker sending;
  private final Map<String, Target> targets = new ConcurrentHashMap<>();

  /** {@code targetMoved} is given the proposals whose diff on the forge is out of date. */
  public RouterCore(
      Config config,
      Store store,
      Function<Target, Policy> policies,
      Clock clock,
      BiConsumer<Target, List<Proposal>> targetMoved) {
    this.store = store;
    this.config = config;
    this.clock = clock;
    this.mergers = new MergerRegistry(store.heartbeats(), clock);

    this.queues = new QueueDispatcher(store, mergers, policies, listeners);
    this.previews = new PreviewService(store, queues, mergers, listeners, targetMoved);
    this.storing = new OutageTracker("Using the database", clock);
    this.sending = new OutageTracker("Sending from the outbox", clock);
  }

  /** From now on, the target's queue receives ticks and reports. */
  public void addTarget(Target target) {
    targets.put(target.name(), target);
  }

  /** Acts on what a merger says, or throws {@link MalformedException}. */
  void take(Report report) {
    if (report instanceof Report.Heartbeat heartbeat) {
      if (mergers.hear(heartbeat)) {
        queues.tick(targets.values());
      }
    } else if (report instanceof Report.Started started) {
      activeTarget(started.target())
          .ifPresent(t -> queues.apply(t, new Input.Started(started.job(), started.merger())));
    } else if (report instanceof Report.Finished finished) {
      BiConsumer<Target, Report.Finished> owner =
          PreviewService.owns(finished.job()) ? previews::finish : queues::finish;
      activeTarget(finished.target()).ifPresent(target -> owner.accept(target, finished));
    }
  }

  /** Reports for a target that this run leaves out are dropped: its own run repeats the jobs. */
  private Optional<Target> activeTarget(String name) {
    Target target = targets.get(name);
    if (target == null && config.findTarget(name).isEmpty()) {
      throw new MalformedException("this router has no target named " + name);
    }
    return Optional.ofNullable(target);
  }

  void tick() {
    try {

      queues.tick(targets.values());
    } catch (StoreException e) {
      storing.failed(ErrorMessages.describe(e));
    }
  }

  /** Deletes old rows. If that fails, the next attempt does it. */
  void prune() {
    try {
      store.prune(clock.instant());
    } catch (StoreException e) {
      LOG.debug("Nothing was pruned: {}", e.getMessage());
    }
  }

  /** The routes that receive reports, run the timers and send the outbox. */
  public RouteBuilder routes() {
    return new CoreRoutes(this, new OutboxRelay(store.outbox(), sending, listeners));
  }

  /** Takes on every target, links events to the dashboard, and previews when a queue drains. */
  public void serveAllTargets() {
    config.targets().forEach(this::addTarget);
    queues.linkEventsBy(new EventLinks(config)::add);
    listeners.onDrained(previews::refresh);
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
