package io.tarmac4j.merger.job;

import io.tarmac4j.merger.assemble.Assembler;
import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.assemble.BatchSnapshot;
import io.tarmac4j.merger.assemble.ProposalSnapshot;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.land.LandingReporter;
import io.tarmac4j.merger.verify.CheckSelection;
import io.tarmac4j.merger.verify.PluginVerifier;
import io.tarmac4j.merger.verify.Verifier;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.PreMerge;
import io.tarmac4j.model.plugin.host.Plugins;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** Runs builds and tries: assemble, then verify. Trunk is not moved. */
record BuildJob(
    JobContext context, Plugins plugins, List<Verifier> verifiers, CheckSelection selection) {
  Outcome build(Job.Build job) throws IOException {
    context.mirror().tags().refreshWithNextFetch();
    BatchSnapshot batch = BatchSnapshot.of(context, job.changes());
    if (!batch.all().isEmpty() && batch.unlanded().isEmpty()) {
      return new LandingReporter(context).in(batch.trunk(), batch.all());
    }
    var assembler = new Assembler(context, batch.trunk(), null);
    Outcome outcome;
    try {
      Optional<Finding> objection = preMerge(batch.unlanded(), assembler.assembly().rules());
      assembler.addAll(batch.unlanded());
      if (!batch.all().isEmpty() && assembler.assembly().tip().equals(batch.trunk())) {
        return new LandingReporter(context).in(batch.trunk(), batch.all());
      }
      outcome = verify(assembler.assembly(), objection);
    } catch (JobAborted aborted) {
      outcome = aborted.outcome();
    }
    outcome = selection.report(outcome, assembler.assembly());
    boolean blames =
        outcome instanceof Outcome.Failed
            || (outcome instanceof Outcome.Refused refused && !refused.skip());
    return blames && !context.cancellation().isCancelled()
        ? confirmBlame(outcome, assembler.assembly())
        : outcome;
  }

  Outcome tryBuild(Job.Try job) throws IOException {
    context.mirror().tags().refreshWithNextFetch();
    BatchSnapshot batch = BatchSnapshot.of(context, List.of(job.change()));
    var assembler = new Assembler(context, batch.trunk(), null);
    try {
      Optional<Finding> objection = preMerge(batch.all(), assembler.assembly().rules());
      assembler.addUnapproved(batch.all().get(0));
      Outcome outcome = verify(assembler.assembly(), objection);
      if (outcome instanceof Outcome.Declined declined) {
        return new Outcome.Skipped(assembler.assembly().stack(), declined.finding());
      }
      // A try skips gates, so its pass must not be usable for a landing.
      if (outcome instanceof Outcome.Staged it) {
        return new Outcome.Staged(new Outcome.Passed(it.passed().stack()), it.ref(), it.commit());
      }
      return outcome instanceof Outcome.Passed passed
          ? new Outcome.Passed(passed.stack())
          : outcome;
    } catch (JobAborted aborted) {
      return aborted.outcome();
    }
  }

  /** The pre_merge plugins' objection, if they have one. */
  private Optional<Finding> preMerge(List<ProposalSnapshot> changes, Target rules)
      throws JobAborted {
    if (changes.isEmpty() || !plugins.has(Hook.PRE_MERGE)) {
      return Optional.empty();
    }
    var proposals = new ArrayList<Proposal>();
    for (ProposalSnapshot snapshot : changes) {
      proposals.add(snapshot.proposal());
    }
    return PluginVerifier.objection(
        plugins.preMerge(new PreMerge(rules, proposals), context.cancellation()));
  }

  private Outcome verify(Assembly assembly, Optional<Finding> objection)
      throws IOException, JobAborted {
    if (objection.isPresent()) {
      return new Outcome.Skipped(assembly.stack(), objection.get());
    }
    for (Verifier verifier : verifiers) {
      Outcome outcome = verifier.verify(assembly);
      if (!(outcome instanceof Outcome.Passed)) {
        return outcome;
      }
    }
    return assembly.passed();
  }

  /**
   * A failure counts only if the mirror is intact, and trunk is at the base or one of the layers.
   */
  private Outcome confirmBlame(Outcome blame, Assembly assembly) throws IOException {
    if (!context.mirror().isIntact()) {
      return new Outcome.Outage("the mirror was deleted during the build");
    }
    ObjectId now = context.history().tree(context.fetchTrunk());
    boolean expected = selection.isSame(now, assembly.baseTree(), assembly);
    for (Assembly.Layer layer : assembly.layers()) {
      expected |= selection.isSame(now, layer.tree(), assembly);
    }
    var failure = blame instanceof Outcome.Failed failed ? failed : null;
    return expected
        ? blame
        : new Outcome.Stale(context.trunk().name() + " moved during the build", failure);
  }
}
