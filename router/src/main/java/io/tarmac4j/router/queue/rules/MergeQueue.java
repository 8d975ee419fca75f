package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.QueueState;

/** Decides everything about a target's queue. */
public final class MergeQueue {
  private MergeQueue() {}

  /** What follows from an input. */
  public static Step apply(QueueState state, Input input, QueueContext situation) {
    var queue = new QueueTransaction(state, situation);
    if (state.rules() == null) {
      new RuleChanges(queue).check();
    }
    input.applyTo(queue);
    new Scheduler(queue).advance();
    return queue.step();
  }
}
