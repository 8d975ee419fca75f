package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.DrainCycle;
import java.util.List;

/** What a queue does after every input: judge, land, build, send, and say when it has drained. */
record Scheduler(QueueTransaction queue) {

  void advance() {
    new JobWatchdog(queue).lookAtJobs();
    new LandingRules(queue).honourCancellations();
    new TrunkHealth(queue).review();

    var line = isOpen() ? new BlameRules(queue).settle() : new QueueOrder(queue);
    line.waits().keySet().forEach(queue::pullOut);
    if (line.ready().isEmpty()
        && !new TrunkHealth(queue).wantsBuild(line)
        && queue.flights.isEmpty()) {
      queue.outage = null;
    }
    boolean mayWork = !new OutageRules(queue).holdsJobsBack();
    if (isOpen() && mayWork) {
      new LandingRules(queue).pushNext();
      new BuildSelector(queue, line).plan();
      if (queue.landing().isEmpty() && queue.flight(ActiveJob.Kind.PASSED).isPresent()) {
        // The planner may have cancelled the older build that a passed one was waiting for.
        new LandingRules(queue).pushNext();
      }
    }
    for (var flight : List.copyOf(queue.flights)) {
      boolean maySend = flight.is(ActiveJob.Kind.TRY) || (mayWork && queue.paused == null);
      if (flight.pickup().sentAt() == null && maySend) {
        queue.send(flight);
      }
    }

    new JobWatchdog(queue).warn();
    if (queue.shift.judged() && queue.shift.run() != DrainCycle.Stage.STARTED && isDrained(line)) {
      queue.announce(Event.Type.DRAINED).count(queue.shift.landed());
      queue.shift = queue.shift.drained();
    }
  }

  /** Whether nothing is building or can start. */
  boolean isDrained(QueueOrder line) {
    if (queue.flights.stream().anyMatch(ActiveJob::isOut)) {
      return false;
    }
    if (queue.paused != null || new OutageRules(queue).endsTheRun()) {
      return true;
    }
    boolean hasWork = !line.ready().isEmpty() || new TrunkHealth(queue).wantsBuild(line);
    return queue.landing().isEmpty() && !(isOpen() && hasWork);
  }

  private boolean isOpen() {
    var stage = queue.shift.run();
    return queue.paused == null
        && stage != DrainCycle.Stage.STARTED
        && !(stage == DrainCycle.Stage.LANDED_ONE && queue.policy.stop().afterOneLanding());
  }
}
