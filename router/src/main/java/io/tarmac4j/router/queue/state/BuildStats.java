package io.tarmac4j.router.queue.state;

import io.tarmac4j.router.planner.TrackRecord;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A target's recent failure rate, build times and flakes.
 *
 * @param buildMillis how long the latest builds that passed took
 */
public record BuildStats(TrackRecord trackRecord, List<Long> buildMillis, FlakeHistory flakes) {
  public static final BuildStats NONE =
      new BuildStats(TrackRecord.NONE, List.of(), FlakeHistory.NONE);
  private static final int KEPT = 9;

  /** A queue stored by 0.1 has no flakes. */
  public BuildStats {
    flakes = Objects.requireNonNullElse(flakes, FlakeHistory.NONE);
  }

  public BuildStats with(FlakeHistory next) {
    return new BuildStats(trackRecord, buildMillis, next);
  }

  public BuildStats landed() {
    return new BuildStats(trackRecord.landed(), buildMillis, flakes);
  }

  public BuildStats failed() {
    return new BuildStats(trackRecord.failed(), buildMillis, flakes);
  }

  public BuildStats took(Duration time) {
    return new BuildStats(trackRecord, BoundedList.add(buildMillis, time.toMillis(), KEPT), flakes);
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
