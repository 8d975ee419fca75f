package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Report;
import java.time.Instant;
import java.util.List;

/**
 * What a queue knows of the world besides its state.
 *
 * @param now the time
 * @param policy the target's settings
 * @param mergers the last heartbeat of each merger heard from lately; silent ones may be listed too
 * @param listeningSince since when heartbeats have been getting through. Silence before that, as
 *     while the router or the broker was down, says nothing about a merger
 */
public record QueueContext(
    Instant now, Policy policy, List<Heard> mergers, Instant listeningSince) {
  /** A heartbeat, and when it came. */
  public record Heard(Report.Heartbeat heartbeat, Instant at) {}
}
