package io.tarmac4j.router.queue.state;

import io.tarmac4j.router.planner.TrackRecord;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A target's recent failure rate and build times.
 *
 * @param buildMillis how long the latest builds that passed took
 */
public record BuildStats(TrackRecord trackRecord, List<Long> buildMillis) {
  public static final BuildStats NONE = new BuildStats(TrackRecord.NONE, List.of());
  private static final int KEPT = 9;

  public BuildStats landed() {
    return new BuildStats(trackRecord.landed(), buildMillis);
  }

  public BuildStats failed() {
    return new BuildStats(trackRecord.failed(), buildMillis);
  }

  public BuildStats took(Duration time) {
    return new BuildStats(trackRecord, BoundedList.add(buildMillis, time.toMillis(), KEPT));
  }

  /** The median. */
  public Optional<Duration> typicalBuild() {
    return buildMillis.stream()
        .sorted()
        .skip(buildMillis.size() / 2)
        .findFirst()
        .map(Duration::ofMillis);
  }
}
