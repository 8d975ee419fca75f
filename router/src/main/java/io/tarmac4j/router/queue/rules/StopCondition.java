package io.tarmac4j.router.queue.rules;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a process stops working on a queue: all that sets {@code merge} apart from {@code serve}.
 *
 * @param whenDrained stop once nothing is building or can start
 * @param afterOneLanding stop once one proposal has landed
 * @param only the id of the only proposal to work on
 */
public record StopCondition(boolean whenDrained, boolean afterOneLanding, @Nullable String only) {
  public static final StopCondition NEVER = new StopCondition(false, false, null);
  public static final StopCondition WHEN_DRAINED = new StopCondition(true, false, null);

  private static final int OUTAGE_ATTEMPTS = 4;

  /** Whether this process retries what it has postponed. If not, the next run does. */
  public boolean retries() {
    return !whenDrained;
  }

  boolean isRetryDue(Instant retryAt, Instant now) {
    return retries() && !now.isBefore(retryAt);
  }

  boolean givesUpAfter(int outageAttempts) {
    return whenDrained && outageAttempts >= OUTAGE_ATTEMPTS;
  }
}
