package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Report;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The mergers that are alive, by their heartbeats. */
record LiveMergers(List<Report.Heartbeat> alive) {
  /** A merger that misses this much of its heartbeats is taken for dead. */
  static final Duration SILENCE = Report.Heartbeat.INTERVAL.multipliedBy(4);

  static LiveMergers of(QueueContext situation) {
    var cutOff = situation.now().minus(SILENCE);
    boolean wasDeaf = situation.listeningSince().isAfter(cutOff);
    return new LiveMergers(
        situation.mergers().stream()
            .filter(heard -> wasDeaf || heard.at().isAfter(cutOff))
            .map(QueueContext.Heard::heartbeat)
            .toList());
  }

  int slots() {
    return alive.stream().mapToInt(Report.Heartbeat::slots).sum();
  }

  boolean anyIdle() {
    return alive.stream().anyMatch(merger -> merger.running().size() < merger.slots());
  }

  Optional<String> running(String job) {
    return alive.stream()
        .filter(merger -> merger.running().contains(job))
        .map(Report.Heartbeat::merger)
        .findFirst();
  }
}
