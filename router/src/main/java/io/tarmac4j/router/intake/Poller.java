package io.tarmac4j.router.intake;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls targets a few at a time. However often one is asked for, at most one poll of it waits. */
public final class Poller implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Poller.class);
  private static final int AT_ONCE = 6;

  /** The least time between two polls of a target, so that a burst of webhooks causes one poll. */
  private static final Duration REST = Duration.ofSeconds(1);

  private final Poll poll;
  private final UnaryOperator<String> scrub;
  private final Map<String, Schedule> byTarget = new ConcurrentHashMap<>();
  private final ScheduledThreadPoolExecutor threads =
      new ScheduledThreadPoolExecutor(AT_ONCE, DaemonThreads.named("poll"));

  /** One poll. {@code hinted} is true if a webhook or a request asked for it. */
  public interface Poll {
    void run(Target target, boolean hinted);
  }

  public Poller(Poll poll, UnaryOperator<String> scrub) {
    this.poll = poll;
    this.scrub = scrub;
  }

  /** Ensures that a poll of the target begins after this call. */
  public void soon(Target target) {
    turn(target).want(true);
  }

  /** As {@link #soon}, but for the timer, so not hinted. */
  public void onTimer(Target target) {
    turn(target).want(false);
  }

  /** Polls on the caller's thread, and throws what the poll does. */
  public void now(Target target) {
    poll.run(target, true);
  }

  /** Why the target's last poll failed, if it did. */
  public Optional<String> trouble(Target target) {
    return Optional.ofNullable(turn(target).trouble);
  }

  /** How many background polls of the target have run. */
  public long count(Target target) {
    return turn(target).polls.get();
  }

  @Override
  public void close() {
    DaemonThreads.stop(threads);
  }

  private Schedule turn(Target target) {
    return byTarget.computeIfAbsent(target.name(), name -> new Schedule(target));
  }

  private final class Schedule {
    private final Target target;
    private final AtomicLong polls = new AtomicLong();
    private boolean wanted;
    private boolean hinted;
    private boolean underWay;
    private long restedAt = System.nanoTime();
    private volatile @Nullable String trouble;

    Schedule(Target target) {
      this.target = target;
    }

    synchronized void want(boolean hint) {
      wanted = true;
      hinted |= hint;
      if (!underWay) {
        underWay = true;
        try {
          var unused =
              threads.schedule(this::run, restedAt - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException stopping) {
          underWay = false;
        }
      }
    }

    private void run() {
      boolean hint;
      synchronized (this) {
        hint = hinted;
        hinted = false;
        wanted = false;
      }
      polls.incrementAndGet();
      try {
        poll.run(target, hint);
        if (trouble != null) {
          LOG.info("{} can be polled again", target);
        }
        trouble = null;
      } catch (RuntimeException e) {
        String why = scrub.apply(ErrorMessages.describe(e));
        if (!why.equals(trouble) && !threads.isShutdown()) {
          LOG.warn("Cannot poll {}: {}", target, why);
        }
        trouble = why;
      } finally {
        rest();
      }
    }

    private synchronized void rest() {
      underWay = false;
      restedAt = System.nanoTime() + REST.toNanos();
      if (wanted) {
        want(false);
      }
    }
  }
}
