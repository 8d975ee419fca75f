package io.tarmac4j.router;

import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.router.ci.CiWatcher;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.intake.Admission;
import io.tarmac4j.router.intake.DiffRefresher;
import io.tarmac4j.router.intake.PollIntake;
import io.tarmac4j.router.intake.PositionPublisher;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.store.Store;
import io.tarmac4j.router.store.StoreException;
import io.tarmac4j.router.web.ChecksRoutes;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.camel.builder.RouteBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The part that decides what is built and landed. A caller that gives a condition for stopping does
 * the polling itself, and may start before the broker does: messages wait in the outbox until the
 * routes start. Any call may throw {@link StoreException}.
 */
public final class Router implements AutoCloseable {
  /** How long the database or the broker may fail before {@link #view} throws. */
  private static final Duration OUTAGE_LIMIT = Duration.ofSeconds(10);

  private final Forges forges;
  private final Store store;
  private final DiffRefresher diffs;
  private final RouterCore core;
  private final CiWatcher ci;
  private final PollIntake intake;
  private final @Nullable ServiceRoutes service;

  /** Opens the database, which is SQLite in {@code stateDir} unless the config names another. */
  public Router(Config config, Forges forges, Plugins plugins, Path stateDir, StopCondition stop) {
    Map<String, RulesDigest> rules = new HashMap<>();
    config.targets().forEach(target -> rules.put(target.name(), RulesDigest.of(target, plugins)));
    this.forges = forges;
    this.store = Store.open(config, stateDir);
    this.diffs = new DiffRefresher(forges);
    Function<Target, Policy> policies = target -> Policy.of(target, stop, rules.get(target.name()));
    this.core = RouterCore.of(config, store, policies, Clock.systemUTC(), diffs::later);
    this.ci = new CiWatcher(config, forges, core.queues(), core.clock());
    core.listeners().onTick(ci::tick);
    this.intake =
        new PollIntake(forges, core.queues(), new PositionPublisher(forges, core.queues()));
    core.listeners().onChange(intake.positions()::changed);
    this.service = stop.whenDrained() ? null : new ServiceRoutes(forges, core, ci, intake);
  }

  public RouteBuilder routes() {
    return service == null ? core.routes() : service;
  }

  /** Serves {@code POST /api/checks} during a single run; {@code serve} always does. */
  public RouteBuilder checksRoutes() {
    return new ChecksRoutes(core.config(), ci);
  }

  /** Deletes the staging branches that no job needs, or throws a {@code ForgeException}. */
  public void deleteStagingBranches(Target target) {
    ci.clean(target);
  }

  /** Discards unsent jobs. Call it when the broker's job queues are emptied. */
  public void dropUnsentJobs() {
    store.outbox().dropJobs();
  }

  /** Begins a single run on a target. The broker's job queues must be empty. */
  public void beginRun(Target target) {
    core.queues().addTarget(target);
    core.queues().apply(target, new Input.RunStarted());
  }

  /**
   * Queues what a poll found. Prerequisites are looked up, so this may throw {@link
   * io.tarmac4j.forge.ForgeException}, and has then changed nothing.
   */
  public void admit(Target target, Instant began, List<Proposal> approved) {
    core.queues()
        .apply(target, new Input.Polled(began, new Admission(target, forges).candidates(approved)));
  }

  /** The same, and also answers its commands and shows pull requests their positions. */
  public void admit(Target target, Instant began, ForgePoll poll) {
    intake.admit(target, began, poll);
  }

  /** Ends a single run by showing the pull requests that are still queued why they wait. */
  public void showPositions() {
    intake.positions().finish();
  }

  /** The target's queue. Throws once the router has been unable to store or send for a while. */
  public QueueView view(Target target) {
    requireProgress();
    return core.queues().view(target);
  }

  /** Whether the broker has every job and event so far. Throws as {@link #view} does. */
  public boolean outboxIsEmpty() {
    requireProgress();
    return store.outbox().isEmpty();
  }

  private void requireProgress() {
    Optional<String> fault =
        core.storing().lasting(OUTAGE_LIMIT).or(() -> core.sending().lasting(OUTAGE_LIMIT));
    if (fault.isPresent()) {
      throw new StoreException(fault.get());
    }
  }

  /** Calls the listener with each event after its commit, and before {@link #view} reflects it. */
  public void onEvent(Consumer<Event> listener) {
    core.listeners().onEvent(listener);
  }

  /** Runs the listener after each commit, and after each batch sent from the outbox. */
  public void onChange(Runnable listener) {
    core.listeners().onChange(listener);
  }

  /** The job that would bring the target's previews up to date. */
  public Job.Previews previewsJob(Target target) {
    return core.previews().job(target);
  }

  /** Keeps that job's result, posts conflict notices, and has the forge refresh its own diffs. */
  public void recordPreviews(Target target, Outcome.Previewed outcome) {
    diffs.now(target, core.previews().record(target, outcome));
  }

  /** Where the metrics get the depth of the dead-letter queue. */
  public void countDeadLettersBy(LongSupplier depth) {
    if (service != null) {
      service.countDeadLettersBy(depth);
    }
  }

  /** Call it after the routes have stopped. */
  @Override
  public void close() {
    if (service != null) {
      service.close();
    }
    ci.close();
    intake.positions().close();
    diffs.close();
    store.close();
  }
}
