package io.tarmac4j.router.queue.rules;

import java.time.Duration;

/** Policies with the deadline that follows from the default time-out, and with any rules. */
public final class Policies {
  private Policies() {}

  public static Policy of(
      int batchSize, int parallelBuilds, int verifyRetries, boolean hold, StopCondition stop) {
    return new Policy(
        batchSize,
        parallelBuilds,
        verifyRetries,
        hold,
        Duration.ofHours(4),
        stop,
        null,
        CiPolicy.NONE);
  }
}
