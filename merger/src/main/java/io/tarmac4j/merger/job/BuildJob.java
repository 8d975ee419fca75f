package io.tarmac4j.merger.job;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Builds and tries: merge, pass the gates, verify. Nothing is pushed. */
final class BuildJob {
  private final Site site;
  private final Verification verification;
  private final Cancellation cancellation;

  BuildJob(Site site, Verification verification, Cancellation cancellation) {
    this.site = site;
    this.verification = verification;
    this.cancellation = cancellation;
  }

  Outcome build(Job.Build job) throws IOException {
    Survey survey = Survey.of(site, job.changes());
    if (!survey.all().isEmpty() && survey.unlanded().isEmpty()) {
      return new Landings(site).in(survey.trunk(), survey.all());
    }
    var stacker = new Stacker(site, survey.trunk(), null);
    Outcome outcome;
    try {
      outcome = stackAndVerify(survey, stacker);
    } catch (Halt halt) {
      outcome = halt.outcome();
    }
    boolean blames =
        outcome instanceof Outcome.Failed
            || (outcome instanceof Outcome.Refused refused && !refused.skip());
    return blames && !cancellation.isCancelled() ? confirmed(outcome, stacker.stack()) : outcome;
  }

  Outcome attempt(Job.Try job) throws IOException {
    Survey survey = Survey.of(site, List.of(job.change()));
    var stacker = new Stacker(site, survey.trunk(), null);
    try {
      Optional<Finding> objection = verification.objectionTo(survey.all(), stacker.rules());
      stacker.addUnapproved(survey.all().get(0));
      return verify(stacker, objection);
    } catch (Halt halt) {
      return halt.outcome();
    }
  }

  private Outcome stackAndVerify(Survey survey, Stacker stacker) throws IOException, Halt {
    Optional<Finding> objection = verification.objectionTo(survey.unlanded(), stacker.rules());
    for (Reading reading : survey.unlanded()) {
      Halt.ifCancelled(cancellation);
      stacker.add(reading);
    }
    if (!survey.all().isEmpty() && stacker.tip().equals(survey.trunk())) {
      return new Landings(site).in(survey.trunk(), survey.all());
    }
    return verify(stacker, objection);
  }

  private Outcome verify(Stacker stacker, Optional<Finding> objection) throws IOException, Halt {
    return objection.isPresent()
        ? new Outcome.Skipped(stacker.stack(), objection.get())
        : verification.run(stacker);
  }

  /** Blame holds only if the build had its mirror throughout, and was made on what has landed. */
  private Outcome confirmed(Outcome blame, Stack stack) throws IOException {
    if (!site.mirror().isIntact()) {
      return new Outcome.Outage("the mirror was deleted during the build");
    }
    String now = site.history().tree(site.fetchTrunk()).name();
    boolean foreseen =
        now.equals(stack.trunkTree())
            || stack.layers().stream().anyMatch(layer -> layer.tree().equals(now));
    var failure = blame instanceof Outcome.Failed failed ? failed : null;
    return foreseen
        ? blame
        : new Outcome.Stale(site.trunk().name() + " moved during the build", failure);
  }
}
