package io.tarmac4j.router.queue;

import java.time.Instant;

/**
 * A fault of the forge, the remote or a merger, for which no proposal is to blame.
 *
 * @param attempts how many in a row have met it
 * @param until when to try again
 */
public record Outage(String reason, int attempts, Instant since, Instant until) {}
