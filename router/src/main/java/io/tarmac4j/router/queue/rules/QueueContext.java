package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Report;
import java.time.Instant;
import java.util.List;

/**
 * What the rules need besides the queue's state.
 *
 * @param mergers each merger's last heartbeat, possibly an old one
 * @param listeningSince since when the router has been receiving heartbeats. Earlier silence, while
 *     the router or the broker was down, does not count against a merger
 */
public record QueueContext(
    Instant now, Policy policy, List<LastHeartbeat> mergers, Instant listeningSince) {
  /** A heartbeat, and when it came. */
  public record LastHeartbeat(Report.Heartbeat heartbeat, Instant at) {}
}
