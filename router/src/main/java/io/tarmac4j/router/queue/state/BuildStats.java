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
 * @param rebuilds how entries fared after a build of them had passed and was dropped
 */
public record BuildStats(
    TrackRecord trackRecord, List<Long> buildMillis, FlakeHistory flakes, TrackRecord rebuilds) {
  public static final BuildStats NONE =
      new BuildStats(TrackRecord.NONE, List.of(), FlakeHistory.NONE, TrackRecord.NONE);
  private static final int KEPT = 9;

  /** A queue stored by 0.1 has no flakes and no rebuilds. */
  public BuildStats {
    flakes = Objects.requireNonNullElse(flakes, FlakeHistory.NONE);
    rebuilds = Objects.requireNonNullElse(rebuilds, TrackRecord.NONE);
  }

  public BuildStats with(FlakeHistory next) {
    return new BuildStats(trackRecord, buildMillis, next, rebuilds);
  }

  public BuildStats landed() {
    return new BuildStats(trackRecord.landed(), buildMillis, flakes, rebuilds);
  }

  public BuildStats failed() {
    return new BuildStats(trackRecord.failed(), buildMillis, flakes, rebuilds);
  }

  public BuildStats rebuilt(boolean passed) {
    return new BuildStats(
        trackRecord, buildMillis, flakes, passed ? rebuilds.landed() : rebuilds.failed());
  }

  public BuildStats took(Duration time) {
    return new BuildStats(
        trackRecord, BoundedList.add(buildMillis, time.toMillis(), KEPT), flakes, rebuilds);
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
