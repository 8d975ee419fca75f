package io.tarmac4j.deploy.run;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.deploy.broker.BrokerConnection;
import io.tarmac4j.deploy.broker.EmbeddedBroker;
import io.tarmac4j.deploy.log.Logging;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.merger.Merger;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.notifier.Notifier;
import io.tarmac4j.router.Router;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.status.Formats;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Broker, router, merger and notifier in one process, for a run that ends. It opens no port, except
 * for the results of an outside CI.
 */
final class Pipeline implements AutoCloseable {
  /** How long notifications get once the queues have drained. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

  private final CloseStack closing = new CloseStack();
  private final Semaphore changes = new Semaphore(0);
  private final Router router;
  private final Merger merger;
  private final CamelContext camel;
  private final FutureTask<EmbeddedBroker> starting;

  /**
   * Makes the parts. Until {@link #start}, what the router wants to send waits in its outbox.
   *
   * @param busy the targets that have approved proposals
   * @param out where announcements go; null for a dry run, which has no notifier and pushes nothing
   */
  Pipeline(
      Config config,
      Forges forges,
      Plugins plugins,
      Path state,
      StopCondition run,
      List<Target> busy,
      @Nullable PrintStream out)
      throws Exception {
    Logging.captureJdkLogs();
    // The broker takes longest to start, so the other parts are made meanwhile.
    starting = new FutureTask<>(() -> EmbeddedBroker.closed(state));
    new Thread(starting, "broker").start();
    try {
      merger = closing.add(new Merger(config, forges, plugins, out == null));
      busy.forEach(merger::prefetch);
      router = closing.add(new Router(config, forges, plugins, state, run));
      router.dropUnsentJobs();
      router.onChange(changes::release);
      camel = new BrokerConnection(EmbeddedBroker.URL, null).newCamelContext();
      if (out != null && busy.stream().anyMatch(Pipeline::takesPostedChecks)) {
        camel.addRoutes(router.checksRoutes());
      }
      if (out != null) {
        camel.addRoutes(closing.add(new Notifier(config, forges, plugins, out, false)).routes());
      }
    } catch (Exception e) {
      closing.close();
      broker().close();
      throw e;
    }
  }

  private static boolean takesPostedChecks(Target target) {
    return !target.get(Keys.CI_CHECKS).isEmpty() && target.find(Keys.CI_TOKEN).isPresent();
  }

  Router router() {
    return router;
  }

  Merger merger() {
    return merger;
  }

  /**
   * Starts the routes. Jobs that an earlier process left are dropped: the router sends them anew.
   */
  void start() throws Exception {
    camel.addRoutes(router.routes());
    camel.addRoutes(merger.routes());
    EmbeddedBroker started = broker();
    for (Address jobs : List.of(Addresses.JOBS, Addresses.LANDS, Addresses.PREVIEWS)) {
      started.empty(jobs);
    }
    for (Addresses.Reaction reaction : Addresses.Reaction.values()) {
      started.retryNow(reaction.address());
    }
    camel.start();
  }

  /** Waits until the router has done something, or half a second has passed. */
  void awaitChange() throws InterruptedException {
    if (changes.tryAcquire(500, TimeUnit.MILLISECONDS)) {
      changes.drainPermits();
    }
  }

  /** Waits for the notifier, and returns whether no notification is pending. */
  boolean finishNotifications(ShutdownSignal stop) throws InterruptedException {
    Instant deadline = Instant.now().plus(GRACE);
    while (isBusy(deadline) && Instant.now().isBefore(deadline)) {
      if (stop.await(Duration.ofMillis(10))) {
        break;
      }
    }
    long pending = 0;
    for (Addresses.Reaction reaction : Addresses.Reaction.values()) {
      pending += broker().depth(reaction.address());
    }
    if (pending > 0) {
      LOG.warn("left {} to the next run", Formats.count(pending, "notification"));
    }
    return pending == 0 && router.outboxIsEmpty();
  }

  /**
   * Stopping the broker ends every route at once, whereas stopping the routes would wait for each
   * consumer's time-out. Unfinished messages stay in the journal, as after a crash.
   */
  @Override
  public void close() {
    try (closing) {
      Logging.silence();
      merger.handBack();
      broker().close();
    }
  }

  private boolean isBusy(Instant deadline) {
    return !router.outboxIsEmpty()
        || Stream.of(Addresses.Reaction.values())
            .anyMatch(reaction -> broker().hasWorkBefore(reaction.address(), deadline));
  }

  private EmbeddedBroker broker() {
    try {
      return starting.get();
    } catch (ExecutionException e) {
      throw new CommandException(ErrorMessages.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CommandException("interrupted", e);
    }
  }
}
