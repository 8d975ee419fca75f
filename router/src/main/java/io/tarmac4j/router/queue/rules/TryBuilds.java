package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.queue.state.ActiveJob;
import java.util.List;
import java.util.Objects;

/** Try builds. They share nothing with the queued entries, so no result of theirs can land one. */
record TryBuilds(QueueTransaction queue) {

  /** Starts a try build, in place of any earlier one of the same proposal. */
  void start(Input.Try trial) {
    queue.ground(flight -> tries(flight, trial.candidate().change().proposal()));
    queue.launch(
        ActiveJob.Kind.TRY,
        List.of(),
        new ActiveJob.TryRequest(trial.candidate(), trial.requester()));
  }

  /** Stops a proposal's try build, and says so unless its entry's cancellation will. */
  void stop(String proposal, String requester) {
    for (var flight : queue.flights) {
      var trial = flight.trial();
      if (trial != null && tries(flight, proposal) && queue.entry(proposal).isEmpty()) {
        queue
            .announce(Event.Type.CANCELLED, trial.candidate())
            .summary("try build cancelled by " + requester)
            .requester(requester);
      }
    }
    queue.ground(flight -> tries(flight, proposal));
  }

  void finished(ActiveJob flight, Outcome outcome) {
    outcome.accept(new Reporter(this, flight)).run();
  }

  private record Reporter(TryBuilds tries, ActiveJob flight) implements Outcome.Visitor<Runnable> {
    @Override
    public Runnable passed(Outcome.Passed outcome) {
      return () -> tries.report(flight, true, outcome.stack()).summary("passed");
    }

    @Override
    public Runnable failed(Outcome.Failed outcome) {
      return () -> tries.report(flight, false, outcome.stack()).finding(ofATry(outcome.finding()));
    }

    @Override
    public Runnable skipped(Outcome.Skipped outcome) {
      return () -> tries.report(flight, false, outcome.stack()).finding(ofATry(outcome.finding()));
    }

    @Override
    public Runnable refused(Outcome.Refused outcome) {
      return () -> tries.report(flight, false).finding(ofATry(outcome.finding()));
    }

    @Override
    public Runnable landed(Outcome.Landed outcome) {
      return () -> tries.report(flight, true).summary("trunk already holds it");
    }

    @Override
    public Runnable withdrawn(Outcome.Withdrawn outcome) {
      return () -> tries.giveUp(flight, outcome.reason());
    }

    @Override
    public Runnable outage(Outcome.Outage outcome) {
      return () -> tries.giveUp(flight, outcome.reason());
    }

    @Override
    public Runnable declined(Outcome.Declined outcome) {
      return this::repeat;
    }

    @Override
    public Runnable stale(Outcome.Stale outcome) {
      return this::repeat;
    }

    @Override
    public Runnable stopped(Outcome.Stopped outcome) {
      return this::repeat;
    }

    @Override
    public Runnable previewed(Outcome.Previewed outcome) {
      return this::repeat;
    }

    private void repeat() {
      tries.queue.replace(flight, flight.again(tries.queue.nextId()));
    }
  }

  void giveUp(ActiveJob flight, String reason) {
    report(flight, false).summary("could not be tried: " + reason);
  }

  private Event.Builder report(ActiveJob flight, boolean passed, Stack stack) {
    var event = report(flight, passed);
    stack.layers().forEach(layer -> event.commit(layer.revision()));
    return event;
  }

  private Event.Builder report(ActiveJob flight, boolean passed) {
    var trial = Objects.requireNonNull(flight.trial());
    queue.flights.remove(flight);
    return queue
        .announce(Event.Type.TRIED, trial.candidate())
        .passed(passed)
        .requester(trial.requester())
        .job(flight.job());
  }

  private static Finding ofATry(Finding finding) {
    return new Finding(
        finding.summary(),
        "A try build did not pass. This is no rejection.\n\n" + finding.comment());
  }

  private static boolean tries(ActiveJob flight, String proposal) {
    var trial = flight.trial();
    return trial != null && trial.candidate().change().proposal().equals(proposal);
  }
}
