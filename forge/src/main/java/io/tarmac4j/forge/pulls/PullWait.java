package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.concurrent.Backoff;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Waits for something that a forge does in the background. */
public final class PullWait {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Backoff PAUSES = new Backoff(Duration.ofMillis(100), Duration.ofSeconds(10));

  private PullWait() {}

  /** Returns whether the condition came to hold within a minute, by the forge's clock. */
  public static boolean until(PullApi api, BooleanSupplier condition) {
    Instant end = api.clock().instant().plus(PATIENCE);
    for (int looks = 1; !condition.getAsBoolean(); looks++) {
      if (api.clock().instant().isAfter(end)) {
        return false;
      }
      RetrySchedule.sleep(PAUSES.delay(looks));
    }
    return true;
  }

  /** Returns whether the request came to read Merged. */
  public static boolean untilMerged(PullApi api, PullRequest request) {
    var merged = new AtomicBoolean();
    until(
        api,
        () -> {
          PullRequest now = api.request(request.number()).orElse(request);
          merged.set(now.state() == PullRequest.State.MERGED);
          return !now.isOpen();
        });
    return merged.get();
  }
}
