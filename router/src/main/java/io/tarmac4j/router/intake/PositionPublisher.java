package io.tarmac4j.router.intake;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.PullRequests;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.dispatch.QueueDispatcher;
import io.tarmac4j.router.queue.view.QueueView;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows each queued pull request its position, in the background, as the queue moves. */
public final class PositionPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PositionPublisher.class);

  /** Further back the number is left out, or each landing would rewrite every status. */
  private static final int NUMBERED = 10;

  private final Forges forges;
  private final QueueDispatcher queues;
  private final Map<String, Target> watched = new ConcurrentHashMap<>();
  private final Map<String, Map<Change, String>> shown = new HashMap<>();
  private final AtomicBoolean due = new AtomicBoolean();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("positions"));

  public PositionPublisher(Forges forges, QueueDispatcher queues) {
    this.forges = forges;
    this.queues = queues;
  }

  void watch(Target target) {
    if (forges.of(target).pullRequests().isPresent()) {
      watched.put(target.name(), target);
      changed();
    }
  }

  /** Publishes a second from now, so that a burst of changes causes one round. */
  public void changed() {
    if (!watched.isEmpty() && due.compareAndSet(false, true)) {
      try {
        var unused = thread.schedule(this::publishAll, 1, TimeUnit.SECONDS);
      } catch (RejectedExecutionException stopping) {
        LOG.debug("Not showing positions while stopping");
      }
    }
  }

  /** Stops the background work, and shows why what is left in the queues waits. */
  public void finish() {
    thread.shutdown();
    publishAll();
  }

  private synchronized void publishAll() {
    due.set(false);
    for (Target target : watched.values()) {
      try {
        publish(target);
      } catch (RuntimeException e) {
        LOG.warn("{}: cannot show queue positions: {}", target, ErrorMessages.describe(e));
      }
    }
  }

  private void publish(Target target) {
    PullRequests requests = forges.of(target).pullRequests().orElseThrow();
    QueueView view = queues.view(target);
    Map<Change, String> before = shown.getOrDefault(target.name(), Map.of());
    var now = new HashMap<Change, String>();
    for (QueueView.Entry entry : view.entries()) {
      int position = now.size() + 1;
      String place = position <= NUMBERED ? "position " + position : "behind the first " + NUMBERED;
      String why = entry.building() || entry.held() ? entry.why() : view.paused();
      String text = why == null ? place : place + ", " + why;
      Change change = entry.candidate().change();
      if (!text.equals(before.get(change))) {
        requests.showPosition(change, text);
      }
      now.put(change, text);
    }
    shown.put(target.name(), now);
  }

  @Override
  public void close() {
    DaemonThreads.stop(thread);
  }
}
