package io.tarmac4j.router.queue;

import io.tarmac4j.router.planner.TrackRecord;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How a target's changes and builds have fared.
 *
 * @param buildMillis how long the latest builds that passed took
 */
public record History(TrackRecord trackRecord, List<Long> buildMillis) {
  static final History NONE = new History(TrackRecord.NONE, List.of());
  private static final int KEPT = 9;

  History landed() {
    return new History(trackRecord.landed(), buildMillis);
  }

  History failed() {
    return new History(trackRecord.failed(), buildMillis);
  }

  History took(Duration time) {
    return new History(trackRecord, Recent.add(buildMillis, time.toMillis(), KEPT));
  }

  /** The median. */
  Optional<Duration> typicalBuild() {
    return buildMillis.stream()
        .sorted()
        .skip(buildMillis.size() / 2)
        .findFirst()
        .map(Duration::ofMillis);
  }
}
