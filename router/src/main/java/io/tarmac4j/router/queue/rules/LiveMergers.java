package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Report;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The mergers that are alive, by their heartbeats. */
public record LiveMergers(List<Report.Heartbeat> alive) {
  /** A merger that sends no heartbeat for this long counts as dead. */
  public static final Duration SILENCE = Report.Heartbeat.INTERVAL.multipliedBy(4);

  static LiveMergers of(QueueContext context) {
    // Silence proves nothing until the router has been listening for that long.
    boolean justListening = isAlive(context.listeningSince(), context.now());
    return new LiveMergers(
        context.mergers().stream()
            .filter(heard -> justListening || isAlive(heard.at(), context.now()))
            .map(QueueContext.LastHeartbeat::heartbeat)
            .toList());
  }

  public static boolean isAlive(Instant lastHeard, Instant now) {
    return lastHeard.plus(SILENCE).isAfter(now);
  }

  int slots() {
    return alive.stream().mapToInt(Report.Heartbeat::slots).sum();
  }

  boolean anyIdle() {
    return alive.stream().anyMatch(merger -> merger.running().size() < merger.slots());
  }

  Optional<String> running(String jobId) {
    return alive.stream()
        .filter(merger -> merger.running().contains(jobId))
        .map(Report.Heartbeat::merger)
        .findFirst();
  }
}
