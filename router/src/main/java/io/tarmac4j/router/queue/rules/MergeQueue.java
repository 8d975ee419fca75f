package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.QueueState;

/** Decides everything about a target's queue. */
public final class MergeQueue {
  private MergeQueue() {}

  /** Returns the new state, and the messages to send. */
  public static Step apply(QueueState state, Input input, QueueContext context) {
    var queue = new QueueTransaction(state, context);
    if (state.rules() == null) {
      new RuleChanges(queue).check();
    }
    input.applyTo(queue);
    new Scheduler(queue).advance();
    return queue.step();
  }
}
