package io.tarmac4j.router.queue.state;

import java.time.Instant;

/**
 * A fault of the forge, the remote or a merger, for which no proposal is to blame.
 *
 * @param isPrivate whether it hit a private proposal's job, so that the reason may name its source
 * @param attempts how many attempts in a row have failed
 * @param until when to try again
 */
public record QueueOutage(
    String reason, boolean isPrivate, int attempts, Instant since, Instant until) {
  /** Shown in public instead of a private reason. */
  public static final String PUBLIC_REASON = "a private proposal's job cannot be done; see the log";
}
