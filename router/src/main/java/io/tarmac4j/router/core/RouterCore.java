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
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.camel.builder.RouteBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The queues, previews and outbox, which run the same way in {@code serve} and {@code merge}.
 *
 * @param storing whether messages wait for the database
 * @param sending whether the outbox waits for the broker or the database
 */
public record RouterCore(
    Config config,
    Store store,
    Clock clock,
    Listeners listeners,
    MergerRegistry mergers,
    QueueDispatcher queues,
    PreviewService previews,
    OutageTracker storing,
    OutageTracker sending,
    ChatHealth chat) {
  private static final Logger LOG = LoggerFactory.getLogger(RouterCore.class);

  /** {@code targetMoved} is given the proposals whose diff on the forge is out of date. */
  public static RouterCore of(
      Config config,
      Store store,
      Function<Target, Policy> policies,
      Clock clock,
      BiConsumer<Target, List<Proposal>> targetMoved) {
    var listeners = new Listeners();
    var mergers = new MergerRegistry(store.heartbeats(), clock);
    var queues = new QueueDispatcher(store, mergers, policies, listeners);
    var previews = new PreviewService(store, queues, mergers, listeners, targetMoved);
    var storing = new OutageTracker("Using the database", clock);
    var sending = new OutageTracker("Sending from the outbox", clock);
    return new RouterCore(
        config,
        store,
        clock,
        listeners,
        mergers,
        queues,
        previews,
        storing,
        sending,
        new ChatHealth(clock));
  }

  /** Acts on what a merger says, or throws {@link MalformedException}. */
  void take(Report report) {
    if (report instanceof Report.Heartbeat heartbeat) {
      if (mergers.hear(heartbeat)) {
        queues.tick();
      }
    } else if (report instanceof Report.ChatStatus status) {
      chat.hear(status);
    } else if (report instanceof Report.Output output) {
      store.logParts().add(output, clock.instant());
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
    if (config.findTarget(name).isEmpty()) {
      throw new MalformedException("this router has no target named " + name);
    }
    return queues.activeTarget(name);
  }

  void tick() {
    try {
      queues.tick();
      listeners.ticked();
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
    config.targets().forEach(queues::addTarget);
    queues.linkEventsBy(new EventLinks(config)::add);
    listeners.onDrained(previews::refresh);
  }
}
