package io.tarmac4j.router.queue.rules;

import java.time.Duration;

/** Policies with the deadline that follows from the default time-out, and with any rules. */
public final class Policies {
  private Policies() {}

  public static Policy of(
      int batchSize, int parallelBuilds, int verifyRetries, boolean hold, StopCondition stop) {
    return of(batchSize, parallelBuilds, verifyRetries, hold, stop, CiPolicy.NONE);
  }

  static Policy of(
      int batchSize,
      int parallelBuilds,
      int verifyRetries,
      boolean hold,
      StopCondition stop,
      CiPolicy ci) {
    return new Policy(
        batchSize,
        parallelBuilds,
        verifyRetries,
        hold,
        Duration.ofHours(4),
        stop,
        null,
        ci,
        FreezePolicy.NONE);
  }
}
