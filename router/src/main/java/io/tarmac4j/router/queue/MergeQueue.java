package io.tarmac4j.router.queue;

import java.util.List;

/** Decides everything about a target's queue. */
public final class MergeQueue {
  private MergeQueue() {}

  /** What follows from an input. */
  public static Step apply(QueueState state, Input input, Situation situation) {
    return new Step(state, List.of(), List.of(), List.of());
  }

  /** The queue as people see it. */
  public static QueueView view(QueueState state, Situation situation) {
    return new QueueView(state.target(), null, null, true, List.of(), List.of(), List.of(), null);
  }
}
