package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Closure;
import io.tarmac4j.router.queue.state.QueueState;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the rules conclude from a queue's state, for display.
 *
 * @param closure the pause or freeze that holds
 * @param stall why the queue is stuck, if it is
 * @param drained whether nothing is building or can start
 * @param needsTrunkBuild whether trunk must be verified before a failure counts
 */
public record QueueAnalysis(
    QueueOrder order,
    @Nullable Closure closure,
    @Nullable String stall,
    boolean drained,
    int slots,
    int batchSize,
    Predicate<BuildFailure> needsTrunkBuild) {

  public static QueueAnalysis of(QueueState state, QueueContext context) {
    var queue = new QueueTransaction(state, context);
    var order = new QueueOrder(queue);
    var builds = new BuildSelector(queue, order);
    return new QueueAnalysis(
        order,
        new PauseRules(queue).current().orElse(null),
        new JobWatchdog(queue).stall().orElse(null),
        new Scheduler(queue).isDrained(order),
        builds.slots(),
        builds.batchSize(),
        new TrunkHealth(queue)::needsTrunkBuild);
  }

  /** Why nothing at all may land, during a pause or a freeze. */
  public @Nullable String fullPause() {
    return closure != null && closure.stopsAll() ? closure.describe() : null;
  }
}
