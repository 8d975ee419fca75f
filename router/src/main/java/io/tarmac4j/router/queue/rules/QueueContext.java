package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Report;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the rules need besides the queue's state.
 *
 * @param mergers each merger's last heartbeat, possibly an old one
 * @param listeningSince since when the router has been receiving heartbeats. Earlier silence, while
 *     the router or the broker was down, does not count against a merger
 */
public record QueueContext(
    Instant now, Policy policy, List<LastHeartbeat> mergers, Instant listeningSince) {
  /** A merger that sends no heartbeat for this long counts as dead. */
  public static final Duration SILENCE = Report.Heartbeat.INTERVAL.multipliedBy(4);

  /** A heartbeat, and when it came. */
  public record LastHeartbeat(Report.Heartbeat heartbeat, Instant at) {}

  public static boolean isAlive(Instant lastHeard, Instant now) {
    return lastHeard.plus(SILENCE).isAfter(now);
  }

  int slots() {
    return alive().mapToInt(Report.Heartbeat::slots).sum();
  }

  boolean anyMergerIsIdle() {
    return alive().anyMatch(merger -> merger.running().size() < merger.slots());
  }

  Optional<String> mergerRunning(String job) {
    return alive().filter(it -> it.running().contains(job)).map(it -> it.merger()).findFirst();
  }

  private Stream<Report.Heartbeat> alive() {
    // Silence proves nothing until the router has been listening for that long.
    return mergers.stream()
        .filter(heard -> isAlive(listeningSince, now) || isAlive(heard.at(), now))
        .map(LastHeartbeat::heartbeat);
  }
}
