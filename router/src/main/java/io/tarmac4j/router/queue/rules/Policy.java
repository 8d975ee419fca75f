package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.RulesDigest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A queue's settings.
 *
 * @param batchSize the most proposals that one build adds to those beneath it
 * @param parallelBuilds the most builds at once
 * @param verifyRetries reruns before a rejection; {@link Integer#MAX_VALUE} for {@code auto}
 * @param holdWhenTrunkFails whether to verify trunk before a rejection
 * @param deadline how long after its start a job is abandoned, even if its merger is alive
 * @param stop when this process stops working on the queue
 * @param rules what a merger's rules must match; null if any will do
 */
public record Policy(
    int batchSize,
    int parallelBuilds,
    int verifyRetries,
    boolean holdWhenTrunkFails,
    Duration deadline,
    StopCondition stop,
    @Nullable RulesDigest rules,
    CiPolicy ci,
    FreezePolicy freeze) {

  public static Policy of(Target target, StopCondition stop, @Nullable RulesDigest rules) {
    // Three commands may each take their time-out, and fetching takes time too.
    var deadline = target.get(Keys.VERIFY_COMMAND_TIMEOUT).multipliedBy(3).plusHours(1);
    return new Policy(
        target.get(Keys.BATCH_SIZE),
        target.get(Keys.PARALLEL_BUILDS),
        target.get(Keys.VERIFY_RETRIES),
        target.get(Keys.HOLD_WHEN_TRUNK_FAILS),
        deadline,
        stop,
        rules,
        CiPolicy.of(target),
        FreezePolicy.of(target));
  }
}
