package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.DrainCycle;
import java.util.List;

/**
 * Runs after every input: gives verdicts, chooses and sends jobs, and announces a drained queue.
 */
record Scheduler(QueueTransaction queue) {

  void advance() {
    new JobWatchdog(queue).checkJobs();
    new LandingRules(queue).honourCancellations();
    new PauseRules(queue).review();
    new TrunkHealth(queue).review();

    var order = isOpen() ? new BlameRules(queue).settle() : new QueueOrder(queue);
    order.waits().keySet().forEach(queue::discardBuildsOf);
    if (order.ready().isEmpty()
        && !new TrunkHealth(queue).isBuildDue(order)
        && queue.jobs.isEmpty()) {
      queue.outage = null;
    }
    boolean mayWork = !new OutageRules(queue).holdsJobsBack();
    if (isOpen() && mayWork) {
      new LandingRules(queue).pushNext(order);
      new BuildSelector(queue, order).plan();
      if (queue.landing().isEmpty() && queue.job(ActiveJob.Kind.PASSED).isPresent()) {
        // The planner may have cancelled the older build that a passed one was waiting for.
        new LandingRules(queue).pushNext(order);
      }
    }
    for (var job : List.copyOf(queue.jobs)) {
      boolean maySend =
          job.is(ActiveJob.Kind.TRY) || (mayWork && !new PauseRules(queue).stopsAll());
      if (job.assignment().sentAt() == null && maySend) {
        queue.send(job);
      }
    }

    new JobWatchdog(queue).warn();
    if (queue.cycle.judged() && queue.cycle.run() != DrainCycle.Stage.STARTED && isDrained(order)) {
      queue.announce(Event.Type.DRAINED).count(queue.cycle.landed());
      queue.cycle = queue.cycle.drained();
    }
  }

  /** Whether nothing is building or can start. */
  boolean isDrained(QueueOrder order) {
    if (queue.jobs.stream().anyMatch(ActiveJob::isSent)) {
      return false;
    }
    if (new PauseRules(queue).stopsAll() || new OutageRules(queue).endsTheRun()) {
      return true;
    }
    boolean hasWork = !order.ready().isEmpty() || new TrunkHealth(queue).isBuildDue(order);
    return queue.landing().isEmpty() && !(isOpen() && hasWork);
  }

  private boolean isOpen() {
    var stage = queue.cycle.run();
    return !new PauseRules(queue).stopsAll()
        && stage != DrainCycle.Stage.STARTED
        && !(stage == DrainCycle.Stage.LANDED_ONE && queue.policy.stop().afterOneLanding());
  }
}
