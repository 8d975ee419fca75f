package io.tarmac4j.router.queue.view;

import io.tarmac4j.router.queue.rules.QueueAnalysis;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.QueueState;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Estimates when an entry lands from recent build times; null if there are none. */
final class WaitEstimator {
  private final Instant now;
  private final @Nullable Duration typical;
  private final Duration firstFreeSlot;
  private final double landedPerRound;

  WaitEstimator(QueueState queue, QueueAnalysis builds, Instant now) {
    this.now = now;
    typical = queue.stats().typicalBuild().orElse(null);
    firstFreeSlot =
        queue.jobs().stream()
            .filter(job -> job.is(ActiveJob.Kind.BUILD))
            .flatMap(job -> Stream.ofNullable(of(job)))
            .min(Comparator.naturalOrder())
            .orElse(Duration.ZERO);

    // A build yields at most one bit; each change needs its entropy, plus a build if it fails.
    double bad = queue.stats().trackRecord().failureRate();
    double bits = -(bad * Math.log(bad) + (1 - bad) * Math.log(1 - bad)) / Math.log(2) + bad;
    landedPerRound = builds.slots() * Math.min(builds.batchSize(), Math.max(1, 1 / bits));
  }

  @Nullable Duration of(ActiveJob job) {
    var startedAt = job.assignment().startedAt();
    if (job.tree() != null) {
      return Duration.ZERO;
    } else if (typical == null || startedAt == null) {
      return typical;
    }
    var left = typical.minus(Duration.between(startedAt, now));
    return left.isNegative() ? Duration.ZERO : left;
  }

  /** For an entry with this many unbuilt entries ahead of it. */
  @Nullable Duration after(int ahead) {
    return typical == null
        ? null
        : firstFreeSlot.plus(typical.multipliedBy(1 + (long) (ahead / landedPerRound)));
  }
}
