package io.tarmac4j.router;

import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.ci.CiWatcher;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.intake.PollIntake;
import io.tarmac4j.router.intake.Poller;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.requests.RequestHandler;
import io.tarmac4j.router.requests.RequestRoutes;
import io.tarmac4j.router.status.StatusCache;
import io.tarmac4j.router.store.StoreException;
import io.tarmac4j.router.web.HttpRoutes;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.camel.builder.RouteBuilder;

/** What {@code serve} adds to the core: regular polls, requests and HTTP. */
final class ServiceRoutes extends RouteBuilder implements AutoCloseable {

  private final Forges forges;
  private final RouterCore core;
  private final Poller poller;
  private final CiWatcher ci;
  private final PollIntake intake;

  /** Has an entry for each target that has been polled. */
  private final Map<String, Instant> previewsDue = new ConcurrentHashMap<>();

  private volatile LongSupplier deadLetters = () -> 0;

  ServiceRoutes(Forges forges, RouterCore core, CiWatcher ci, PollIntake intake) {
    this.ci = ci;
    this.intake = intake;

    this.forges = forges;
    this.core = core;
    this.poller = new Poller(this::poll, core.config()::scrub);
    core.serveAllTargets();
  }

  void countDeadLettersBy(LongSupplier depth) {
    deadLetters = depth;
  }

  private void poll(Target target, boolean hinted) {
    Instant began = core.clock().instant();
    ForgePoll found = forges.forLanding(target).poll();
    if (!previewsDue.containsKey(target.name())) {
      core.queues().apply(target, new Input.ServiceStarted());
    }
    intake.admit(target, began, found);
    Instant due = previewsDue.computeIfAbsent(target.name(), name -> began);
    if (hinted || !began.isBefore(due)) {
      core.previews().refresh(target);
      previewsDue.put(target.name(), began.plus(forges.of(target).restBetweenPreviews()));
    }
  }

  @Override
  public void configure() throws Exception {
    var board = new StatusCache(core, poller::trouble);
    var requests = new RequestHandler(forges, core, board, poller);
    var http =
        new HttpRoutes(forges, core, board, requests, poller, ci, () -> deadLetters.getAsLong());
    getContext().addRoutes(http);
    getContext().addRoutes(core.routes());
    getContext().addRoutes(new RequestRoutes(requests, core.storing()));

    from(every("polls", core.config().get(Keys.POLL_INTERVAL)))
        .routeId("polls")
        .process(exchange -> core.config().targets().forEach(poller::onTimer));

    from(every("summaries", StatusCache.ROUND))
        .routeId("summaries")
        // The ticks report an outage of the database.
        .onException(StoreException.class)
        .handled(true)
        .end()
        .process(exchange -> core.config().targets().forEach(board::prepare));
  }

  private static String every(String name, Duration period) {
    return "timer:" + name + "?delay=0&period=" + period.toMillis();
  }

  @Override
  public void close() {
    poller.close();
  }
}
