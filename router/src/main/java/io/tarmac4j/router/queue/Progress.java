package io.tarmac4j.router.queue;

import io.tarmac4j.model.messages.Event;
import java.util.List;

/** What a queue does after every input: judge, land, build, send, and say when it has drained. */
record Progress(Draft queue) {

  void advance() {
    new Watch(queue).lookAtJobs();
    new Landings(queue).honourCancellations();
    new TrunkHealth(queue).review();

    var line = isOpen() ? new Blame(queue).settle() : new Line(queue);
    line.waits().keySet().forEach(queue::pullOut);
    if (line.ready().isEmpty()
        && !new TrunkHealth(queue).wantsBuild(line)
        && queue.flights.isEmpty()) {
      queue.outage = null;
    }
    boolean mayWork = !new Outages(queue).holdsJobsBack();
    if (isOpen() && mayWork) {
      new Landings(queue).pushNext();
      new Builds(queue, line).plan();
      if (queue.landing().isEmpty() && queue.flight(Flight.Kind.PASSED).isPresent()) {
        // The planner may have cancelled the older build that a passed one was waiting for.
        new Landings(queue).pushNext();
      }
    }
    for (var flight : List.copyOf(queue.flights)) {
      boolean maySend = flight.is(Flight.Kind.TRY) || (mayWork && queue.paused == null);
      if (flight.pickup().sentAt() == null && maySend) {
        queue.send(flight);
      }
    }

    new Watch(queue).warn();
    if (queue.shift.judged() && queue.shift.run() != Shift.Stage.STARTED && isDrained(line)) {
      queue.announce(Event.Type.DRAINED).count(queue.shift.landed());
      queue.shift = queue.shift.drained();
    }
  }

  /** Whether nothing is building or can start. */
  boolean isDrained(Line line) {
    if (queue.flights.stream().anyMatch(Flight::isOut)) {
      return false;
    }
    if (queue.paused != null || new Outages(queue).endsTheRun()) {
      return true;
    }
    boolean hasWork = !line.ready().isEmpty() || new TrunkHealth(queue).wantsBuild(line);
    return queue.landing().isEmpty() && !(isOpen() && hasWork);
  }

  private boolean isOpen() {
    var stage = queue.shift.run();
    return queue.paused == null
        && stage != Shift.Stage.STARTED
        && !(stage == Shift.Stage.LANDED_ONE && queue.policy.run().one());
  }
}
