package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.QueueState;

/** Decides everything about a target's queue. */
public final class MergeQueue {
  private MergeQueue() {}

  /** What follows from an input. */
  public static Step apply(QueueState state, Input input, QueueContext situation) {
    var queue = new QueueTransaction(state, situation);
    takeIn(input, queue);
    new Scheduler(queue).advance();
    return queue.step();
  }

  private static void takeIn(Input input, QueueTransaction queue) {
    var intake = new IntakeRules(queue);
    if (input instanceof Input.Polled poll) {
      intake.polled(poll);
    } else if (input instanceof Input.Approved approval) {
      intake.approved(approval);
    } else if (input instanceof Input.Try trial) {
      new TryBuilds(queue).start(trial);
    } else if (input instanceof Input.Cancel cancel) {
      intake.cancel(cancel);
    } else if (input instanceof Input.Pause pause) {
      intake.pause(pause);
    } else if (input instanceof Input.Resume resume) {
      intake.resume(resume);
    } else if (input instanceof Input.Started started) {
      new JobWatchdog(queue).started(started.job(), started.merger());
    } else if (input instanceof Input.Finished result) {
      new ResultRules(queue).finished(result);
    } else if (input instanceof Input.RunStarted) {
      intake.runStarted();
    }
  }
}
