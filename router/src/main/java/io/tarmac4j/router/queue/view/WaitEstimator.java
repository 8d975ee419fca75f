package io.tarmac4j.router.queue.view;

import io.tarmac4j.router.queue.rules.QueueAnalysis;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.QueueState;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How long until an entry lands, going by recent builds. There is no guess without any. */
final class WaitEstimator {
  private final Instant now;
  private final @Nullable Duration typical;
  private final Duration firstFreeSlot;
  private final double landedPerRound;

  WaitEstimator(QueueState queue, QueueAnalysis builds, Instant now) {
    this.now = now;
    typical = queue.history().typicalBuild().orElse(null);
    firstFreeSlot =
        queue.flights().stream()
            .filter(flight -> flight.is(ActiveJob.Kind.BUILD))
            .flatMap(flight -> Stream.ofNullable(of(flight)))
            .min(Comparator.naturalOrder())
            .orElse(Duration.ZERO);

    // A build tells at most one bit, and each change needs its entropy's worth and a little more.
    double bad = queue.history().trackRecord().failureRate();
    double bits = -(bad * Math.log(bad) + (1 - bad) * Math.log(1 - bad)) / Math.log(2) + bad;
    landedPerRound = builds.slots() * Math.min(builds.batchSize(), Math.max(1, 1 / bits));
  }

  @Nullable Duration of(ActiveJob flight) {
    var startedAt = flight.pickup().startedAt();
    if (flight.tree() != null) {
      return Duration.ZERO;
    } else if (typical == null || startedAt == null) {
      return typical;
    }
    var left = typical.minus(Duration.between(startedAt, now));
    return left.isNegative() ? Duration.ZERO : left;
  }

  /** For an entry that has so many unbuilt ones ahead of it. */
  @Nullable Duration after(int ahead) {
    return typical == null
        ? null
        : firstFreeSlot.plus(typical.multipliedBy(1 + (long) (ahead / landedPerRound)));
  }
}
