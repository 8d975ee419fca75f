package io.tarmac4j.router.queue;

import io.tarmac4j.model.messages.Report;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The mergers that are alive, by their heartbeats. */
record Mergers(List<Report.Heartbeat> alive) {
  /** A merger that misses this much of its heartbeats is taken for dead. */
  static final Duration SILENCE = Report.Heartbeat.INTERVAL.multipliedBy(4);

  static Mergers of(Situation situation) {
    var cutOff = situation.now().minus(SILENCE);
    boolean wasDeaf = situation.listeningSince().isAfter(cutOff);
    return new Mergers(
        situation.mergers().stream()
            .filter(heard -> wasDeaf || heard.at().isAfter(cutOff))
            .map(Situation.Heard::heartbeat)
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
