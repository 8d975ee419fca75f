package io.tarmac4j.router.queue;

/** Decides everything about a target's queue. */
public final class MergeQueue {
  private MergeQueue() {}

  /** What follows from an input. */
  public static Step apply(QueueState state, Input input, Situation situation) {
    var queue = new Draft(state, situation);
    takeIn(input, queue);
    new Progress(queue).advance();
    return queue.step();
  }

  /** The queue as people see it. */
  public static QueueView view(QueueState state, Situation situation) {
    return new Portrait(new Draft(state, situation)).view();
  }

  private static void takeIn(Input input, Draft queue) {
    var intake = new Intake(queue);
    if (input instanceof Input.Polled poll) {
      intake.polled(poll);
    } else if (input instanceof Input.Approved approval) {
      intake.approved(approval);
    } else if (input instanceof Input.Try trial) {
      new Trials(queue).start(trial);
    } else if (input instanceof Input.Cancel cancel) {
      intake.cancel(cancel);
    } else if (input instanceof Input.Pause pause) {
      intake.pause(pause);
    } else if (input instanceof Input.Resume resume) {
      intake.resume(resume);
    } else if (input instanceof Input.Started started) {
      new Watch(queue).started(started.job(), started.merger());
    } else if (input instanceof Input.Finished result) {
      new Results(queue).finished(result);
    } else if (input instanceof Input.RunStarted) {
      intake.runStarted();
    }
  }
}
