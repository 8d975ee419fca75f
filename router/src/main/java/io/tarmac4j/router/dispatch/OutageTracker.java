package io.tarmac4j.router.dispatch;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.router.store.StoreException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tracks a temporary failure, and logs once when it starts and once when it ends. */
public final class OutageTracker {
  private static final Logger LOG = LoggerFactory.getLogger(OutageTracker.class);
  private static final Backoff BACKOFF = new Backoff(Duration.ofMillis(50), Duration.ofSeconds(2));

  private final String what;
  private final Clock clock;
  private @Nullable Instant since;
  private String reason = "";
  private int failures;

  /** {@code what} names the activity in the log, such as "Sending to the broker". */
  public OutageTracker(String what, Clock clock) {
    this.what = what;
    this.clock = clock;
  }

  public synchronized void failed(String why) {
    if (since == null) {
      since = clock.instant();
      LOG.warn("{} failed, and will be tried again: {}", what, why);
    }
    reason = why;
    failures++;
  }

  public synchronized void ended() {
    if (since != null) {
      since = null;
      failures = 0;
      LOG.info("{} works again", what);
    }
  }

  /** Why it is failing, if it has been for at least this long. */
  public synchronized Optional<String> lasting(Duration atLeast) {
    return since == null || since.plus(atLeast).isAfter(clock.instant())
        ? Optional.empty()
        : Optional.of(reason);
  }

  /** How long to wait before the next attempt: longer as the outage goes on. */
  public synchronized Duration pause() {
    return BACKOFF.delay(failures);
  }

  /** Repeats the work while it throws {@link StoreException}, unless the router is stopping. */
  public void retryUntilStored(Runnable work, BooleanSupplier stopping) {
    BACKOFF.retry(
        Integer.MAX_VALUE,
        fault -> {
          boolean retry = fault instanceof StoreException && !stopping.getAsBoolean();
          if (retry) {
            failed(ErrorMessages.describe(fault));
          }
          return retry;
        },
        () -> {
          work.run();
          return true;
        });
    ended();
  }
}
