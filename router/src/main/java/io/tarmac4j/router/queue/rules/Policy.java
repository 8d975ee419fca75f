package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings that a queue goes by.
 *
 * @param batchSize the most proposals that one build adds to those beneath it
 * @param parallelBuilds the most builds at once
 * @param verifyRetries reruns before a rejection
 * @param holdWhenTrunkFails whether to verify trunk before a rejection
 * @param deadline how long after its pickup a job is given up, though its merger is alive
 * @param run how this process works
 */
public record Policy(
    int batchSize,
    int parallelBuilds,
    int verifyRetries,
    boolean holdWhenTrunkFails,
    Duration deadline,
    Run run) {

  /** With the deadline that follows from the default time-out. */
  public Policy(
      int batchSize, int parallelBuilds, int verifyRetries, boolean holdWhenTrunkFails, Run run) {
    this(
        batchSize,
        parallelBuilds,
        verifyRetries,
        holdWhenTrunkFails,
        deadline(Duration.ofHours(1)),
        run);
  }

  /**
   * How a process works through its queues.
   *
   * @param single true for {@code tarmac merge}, which must end: a skipped proposal is tried no
   *     second time, and an outage only a few times
   * @param one stop after one proposal has landed
   * @param only the id of the only proposal to work on
   */
  public record Run(boolean single, boolean one, @Nullable String only) {
    /** Until stopped. */
    public static final Run SERVICE = new Run(false, false, null);
  }

  public static Policy of(Target target, Run run) {
    return new Policy(
        target.get(Keys.BATCH_SIZE),
        target.get(Keys.PARALLEL_BUILDS),
        target.get(Keys.VERIFY_RETRIES),
        target.get(Keys.HOLD_WHEN_TRUNK_FAILS),
        deadline(target.get(Keys.VERIFY_COMMAND_TIMEOUT)),
        run);
  }

  /** Three commands may each take their time-out, and fetching takes time too. */
  private static Duration deadline(Duration timeout) {
    return timeout.multipliedBy(3).plusHours(1);
  }
}
