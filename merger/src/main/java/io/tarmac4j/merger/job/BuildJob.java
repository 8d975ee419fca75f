package io.tarmac4j.merger.job;

import io.tarmac4j.merger.assemble.Assembler;
import io.tarmac4j.merger.assemble.BatchSnapshot;
import io.tarmac4j.merger.assemble.ProposalSnapshot;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.land.LandingReporter;
import io.tarmac4j.merger.verify.CommandVerifier;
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
  private final JobContext context;
  private final CommandVerifier verifier;
  private final Cancellation cancellation;

  BuildJob(JobContext context, CommandVerifier verifier, Cancellation cancellation) {
    this.context = context;
    this.verifier = verifier;
    this.cancellation = cancellation;
  }

  Outcome build(Job.Build job) throws IOException {
    BatchSnapshot batch = BatchSnapshot.of(context, job.changes());
    if (!batch.all().isEmpty() && batch.unlanded().isEmpty()) {
      return new LandingReporter(context).in(batch.trunk(), batch.all());
    }
    var assembler = new Assembler(context, batch.trunk(), null);
    Outcome outcome;
    try {
      outcome = stackAndVerify(batch, assembler);
    } catch (JobAborted aborted) {
      outcome = aborted.outcome();
    }
    boolean blames =
        outcome instanceof Outcome.Failed
            || (outcome instanceof Outcome.Refused refused && !refused.skip());
    return blames && !cancellation.isCancelled() ? confirmed(outcome, assembler.stack()) : outcome;
  }

  Outcome attempt(Job.Try job) throws IOException {
    BatchSnapshot batch = BatchSnapshot.of(context, List.of(job.change()));
    var assembler = new Assembler(context, batch.trunk(), null);
    try {
      Optional<Finding> objection = verifier.objectionTo(batch.all(), assembler.rules());
      assembler.addUnapproved(batch.all().get(0));
      return verify(assembler, objection);
    } catch (JobAborted aborted) {
      return aborted.outcome();
    }
  }

  private Outcome stackAndVerify(BatchSnapshot batch, Assembler assembler)
      throws IOException, JobAborted {
    Optional<Finding> objection = verifier.objectionTo(batch.unlanded(), assembler.rules());
    for (ProposalSnapshot snapshot : batch.unlanded()) {
      JobAborted.ifCancelled(cancellation);
      assembler.add(snapshot);
    }
    if (!batch.all().isEmpty() && assembler.tip().equals(batch.trunk())) {
      return new LandingReporter(context).in(batch.trunk(), batch.all());
    }
    return verify(assembler, objection);
  }

  private Outcome verify(Assembler assembler, Optional<Finding> objection)
      throws IOException, JobAborted {
    return objection.isPresent()
        ? new Outcome.Skipped(assembler.stack(), objection.get())
        : verifier.run(assembler);
  }

  /** Blame holds only if the build had its mirror throughout, and was made on what has landed. */
  private Outcome confirmed(Outcome blame, Stack stack) throws IOException {
    if (!context.mirror().isIntact()) {
      return new Outcome.Outage("the mirror was deleted during the build");
    }
    String now = context.history().tree(context.fetchTrunk()).name();
    boolean foreseen =
        now.equals(stack.trunkTree())
            || stack.layers().stream().anyMatch(layer -> layer.tree().equals(now));
    var failure = blame instanceof Outcome.Failed failed ? failed : null;
    return foreseen
        ? blame
        : new Outcome.Stale(context.trunk().name() + " moved during the build", failure);
  }
}
