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
  void start(Input.Try tryRequest) {
    queue.cancelJobs(job -> tries(job, tryRequest.candidate().change().proposal()));
    queue.addJob(
        ActiveJob.Kind.TRY,
        List.of(),
        new ActiveJob.TryRequest(tryRequest.candidate(), tryRequest.requester()));
  }

  /** Stops a proposal's try build. Announces that only if the proposal is not also queued. */
  void stop(String proposal, String requester) {
    for (var job : queue.jobs) {
      var tryRequest = job.tryRequest();
      if (tryRequest != null && tries(job, proposal) && queue.entry(proposal).isEmpty()) {
        queue
            .announce(Event.Type.CANCELLED, tryRequest.candidate())
            .summary("try build cancelled by " + requester)
            .requester(requester);
      }
    }
    queue.cancelJobs(job -> tries(job, proposal));
  }

  void finished(ActiveJob job, Outcome outcome) {
    outcome.accept(new Reporter(this, job)).run();
  }

  private record Reporter(TryBuilds tries, ActiveJob job) implements Outcome.Visitor<Runnable> {
    @Override
    public Runnable passed(Outcome.Passed outcome) {
      return () -> tries.report(job, true, outcome.stack()).summary("passed");
    }

    @Override
    public Runnable staged(Outcome.Staged outcome) {
      return () -> new CiRules(tries.queue).staged(job, outcome);
    }

    @Override
    public Runnable failed(Outcome.Failed outcome) {
      return () -> tries.report(job, false, outcome.stack()).finding(ofATry(outcome.finding()));
    }

    @Override
    public Runnable skipped(Outcome.Skipped outcome) {
      return () -> tries.report(job, false, outcome.stack()).finding(ofATry(outcome.finding()));
    }

    @Override
    public Runnable refused(Outcome.Refused outcome) {
      return () -> tries.report(job, false).finding(ofATry(outcome.finding()));
    }

    @Override
    public Runnable landed(Outcome.Landed outcome) {
      return () -> tries.report(job, true).summary("trunk already holds it");
    }

    @Override
    public Runnable withdrawn(Outcome.Withdrawn outcome) {
      return () -> tries.giveUp(job, outcome.reason());
    }

    @Override
    public Runnable outage(Outcome.Outage outcome) {
      return () -> tries.giveUp(job, outcome.reason());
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
      tries.queue.replace(job, job.again(tries.queue.nextId()));
    }
  }

  void giveUp(ActiveJob job, String reason) {
    report(job, false).summary("could not be tried: " + reason);
  }

  private Event.Builder report(ActiveJob job, boolean passed, Stack stack) {
    var event = report(job, passed);
    stack.layers().forEach(layer -> event.commit(layer.revision()));
    return event;
  }

  private Event.Builder report(ActiveJob job, boolean passed) {
    var tryRequest = Objects.requireNonNull(job.tryRequest());
    queue.jobs.remove(job);
    return queue
        .announce(Event.Type.TRIED, tryRequest.candidate())
        .passed(passed)
        .requester(tryRequest.requester())
        .job(job.id());
  }

  private static Finding ofATry(Finding finding) {
    return new Finding(
        finding.summary(),
        "A try build did not pass. This is no rejection.\n\n" + finding.comment());
  }

  private static boolean tries(ActiveJob job, String proposal) {
    var tryRequest = job.tryRequest();
    return tryRequest != null && tryRequest.candidate().change().proposal().equals(proposal);
  }
}
