package io.tarmac4j.router.queue.state;

import java.time.Instant;

/**
 * A fault of the forge, the remote or a merger, for which no proposal is to blame.
 *
 * @param isPrivate whether a private proposal's job met it, so that the reason may name its source
 * @param attempts how many in a row have met it
 * @param until when to try again
 */
public record QueueOutage(
    String reason, boolean isPrivate, int attempts, Instant since, Instant until) {
  /** What stands for a private reason in public. */
  public static final String UNTOLD = "a private proposal's job cannot be done; see the log";
}
