package io.tarmac4j.router.dispatch;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.store.HeartbeatStore;
import io.tarmac4j.router.store.HeartbeatStore.Beat;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the mergers by their heartbeats. Silence may mean that a merger died or that the broker
 * did, so the router sends itself a {@link #PULSE} through the same queue. A merger's silence
 * counts only while the pulse arrives.
 */
public record MergerRegistry(HeartbeatStore heartbeats, Clock clock) {
  /** The routers' own heartbeat. */
  public static final Report.Heartbeat PULSE = new Report.Heartbeat("(router)", 0, List.of());

  /**
   * One beat shorter than a merger's limit, so that a dead broker is noticed before any merger
   * seems dead.
   */
  private static final Duration PULSE_LIMIT = QueueContext.SILENCE.minus(Report.Heartbeat.INTERVAL);

  /**
   * The mergers at one moment.
   *
   * @param heard the last heartbeat of each, even of those long silent
   * @param listeningSince since when heartbeats have been getting through; null if they are not
   */
  public record Snapshot(
      Instant now, List<QueueContext.LastHeartbeat> heard, @Nullable Instant listeningSince) {
    /** The mergers that are alive. */
    public List<Report.Heartbeat> connected() {
      return heard.stream()
          .filter(
              merger -> merger.heartbeat().slots() > 0 && QueueContext.isAlive(merger.at(), now))
          .map(QueueContext.LastHeartbeat::heartbeat)
          .toList();
    }

    QueueContext context(Policy policy) {
      return new QueueContext(now, policy, heard, requireNonNullElse(listeningSince, now));
    }
  }

  /** Records a heartbeat, and says whether it changes how many builds can run. */
  public boolean hear(Report.Heartbeat heartbeat) {
    Instant now = clock.instant();
    Optional<Beat> last =
        heartbeats.all().stream()
            .filter(beat -> beat.heartbeat().merger().equals(heartbeat.merger()))
            .filter(beat -> isRecent(beat, now))
            .findAny();
    heartbeats.put(new Beat(heartbeat, now, last.map(Beat::since).orElse(now)));
    return heartbeat.slots() != last.map(beat -> beat.heartbeat().slots()).orElse(0);
  }

  public Snapshot snapshot() {
    List<Beat> beats = heartbeats.all();
    Instant now = clock.instant();
    List<QueueContext.LastHeartbeat> heard = new ArrayList<>();
    Instant listeningSince = null;
    for (Beat beat : beats) {
      if (!beat.heartbeat().equals(PULSE)) {
        heard.add(new QueueContext.LastHeartbeat(beat.heartbeat(), beat.at()));
      } else if (isRecent(beat, now)) {
        listeningSince = beat.since();
      }
    }
    heard.sort(Comparator.comparing(merger -> merger.heartbeat().merger()));
    return new Snapshot(now, heard, listeningSince);
  }

  private static boolean isRecent(Beat beat, Instant now) {
    return beat.heartbeat().equals(PULSE)
        ? beat.at().plus(PULSE_LIMIT).isAfter(now)
        : QueueContext.isAlive(beat.at(), now);
  }
}
