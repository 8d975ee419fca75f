package io.tarmac4j.forge.rest;

import static io.tarmac4j.forge.ForgeException.temporary;

import java.time.Duration;

/**
 * How a request is retried after a temporary error.
 *
 * @param firstPause the pause before the second attempt; each later one is twice as long
 * @param limit the time after which no new attempt starts, so that time-outs do not add up
 */
public record RetrySchedule(int attempts, Duration firstPause, Duration limit) {
  public static final RetrySchedule DEFAULT =
      new RetrySchedule(5, Duration.ofMillis(250), Duration.ofSeconds(40));

  /** Sleeps, and turns an interrupt into a temporary error. */
  public static void sleep(Duration pause) {
    try {
      Thread.sleep(pause.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw temporary("Interrupted while waiting for the forge");
    }
  }
}
