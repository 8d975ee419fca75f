package io.tarmac4j.merger.land;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.PullRequests;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.merger.assemble.Assembler;
import io.tarmac4j.merger.assemble.Assembly;
import io.tarmac4j.merger.assemble.BatchSnapshot;
import io.tarmac4j.merger.assemble.ProposalSnapshot;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.ProposalGates;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.merger.verify.RequiredChecks;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.PassedBuild;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Pushes a tree whose checks have passed, if the rules, approvals and texts are still the same. */
public record LandJob(JobContext context, @Nullable SigningKey key, boolean hasPreCommit) {
  public Outcome land(Job.Land job) throws IOException {
    Outcome outcome = attempt(job);
    // After an outage the push may have happened, and the job is sent again.
    if (!(outcome instanceof Outcome.Landed || outcome instanceof Outcome.Outage)) {
      pullRequests()
          .ifPresent(it -> it.restoreSources(job.changes(), context.mirror().transport()));
    }
    return outcome;
  }

  private Outcome attempt(Job.Land job) throws IOException {
    BatchSnapshot batch = BatchSnapshot.of(context, job.changes());
    if (batch.unlanded().isEmpty()) {
      return new LandingReporter(context).in(batch.trunk(), batch.all());
    }
    // Read now, so that a forge error after the push cannot keep the landing from being reported.
    batch.all().forEach(ProposalSnapshot::linkedBugs);
    var assembler = new Assembler(context, batch.trunk(), key);
    try {
      assembler.addAll(batch.unlanded());
      Assembly assembly = assembler.assembly();
      if (assembly.tip().equals(batch.trunk())) {
        return new LandingReporter(context).in(batch.trunk(), batch.all());
      }
      PassedBuild pass = job.pass();
      if (pass == null) {
        return new Outcome.Stale("the build does not say which rules it passed");
      } else if (!new RequiredChecks(context, assembly).areMetBy(pass, hasPreCommit)) {
        boolean sameBase = assembly.base().name().equals(pass.base());
        return sameBase && pass.inputs() == null
            ? new Outcome.Stale("merging again gives another tree")
            : moved();
      } else if (!assembly.rulesDigest().equals(pass.rules())) {
        return new Outcome.Stale("the rules have changed since the build");
      }
      List<Assembly.Layer> layers = assembly.layers();
      List<ProposalSnapshot> now = batch.unlandedAt(context, System.nanoTime());
      for (int i = 0; i < layers.size(); i++) {
        recheck(
            layers.get(i), now.get(i), batch.unlanded().get(i).review(), assembly.rules(), pass);
      }
      JobAborted.ifCancelled(context.cancellation());
      if (pullRequests().isPresent()) {
        prepare(pullRequests().get(), assembly);
      }
    } catch (JobAborted aborted) {
      return unlessLanded(batch, aborted.outcome());
    }
    return push(batch, assembler.assembly().tip());
  }

  /** A dry run changes nothing on the forge. */
  private Optional<PullRequests> pullRequests() {
    return context.forge().pullRequests().filter(it -> !context.dryRun());
  }

  private void prepare(PullRequests requests, Assembly assembly) throws IOException, JobAborted {
    requests.beforePush(assembly.layers().stream().map(Assembly.Layer::change).toList());
    var rewritten = new LinkedHashMap<Change, String>();
    ObjectId beneath = assembly.base();
    for (Assembly.Layer layer : assembly.layers()) {
      if (!layer.commit().equals(beneath)
          && assembly.rules().get(Keys.MERGE_METHOD) != MergeMethod.MERGE) {
        rewritten.put(layer.change(), layer.commit().name());
      }
      beneath = layer.commit();
    }
    if (!requests.moveSources(rewritten, context.mirror().transport())) {
      throw new JobAborted(new Outcome.Stale("a source branch has moved since the build"));
    }
    JobAborted.ifCancelled(context.cancellation());
  }

  private void recheck(
      Assembly.Layer layer, ProposalSnapshot snapshot, Review first, Target rules, PassedBuild pass)
      throws JobAborted {
    Change change = layer.change();
    Proposal proposal = snapshot.approved();
    if (!layer.digest(proposal).equals(pass.texts().get(change.proposal()))) {
      throw new JobAborted(new Outcome.Stale(change.proposal() + " has changed since the build"));
    }
    ObjectId tip = snapshot.tip();
    List<Vote> votes = context.forge().votes(proposal);
    var review = new Review(first.author(), first.reviewer(), votes, first.bugs());
    JobAborted.rejectIf(
        ProposalGates.checkApproval(rules, context.forge(), proposal, tip, review),
        change,
        List.of());
  }

  private Outcome push(BatchSnapshot batch, ObjectId tip) throws IOException {
    PushResult push;
    try {
      push = context.push(batch.trunk(), tip);
    } catch (ForgeException unknown) {
      // The connection may have broken after the ref moved.
      return unlessLanded(batch, new Outcome.Outage(ErrorMessages.describe(unknown)));
    }
    if (push instanceof PushResult.Pushed) {
      return new LandingReporter(context).in(tip, batch.all());
    } else if (push instanceof PushResult.Declined declined) {
      return new Outcome.Declined(
          new Finding(
              "the remote declined the push: " + declined.words().lines().findFirst().orElse(""),
              "The remote declined the push to %s:\n\n%s"
                  .formatted(context.trunk().name(), declined.words())));
    }
    return unlessLanded(batch, moved());
  }

  /** Another merger may have landed the same job, which would explain whatever went wrong here. */
  private Outcome unlessLanded(BatchSnapshot batch, Outcome otherwise) throws IOException {
    if (!context.mirror().isIntact()) {
      return otherwise instanceof Outcome.Outage
          ? otherwise
          : new Outcome.Outage("the mirror was deleted during the landing");
    }
    BatchSnapshot now = batch.again(context);
    if (now.unlanded().isEmpty()) {
      return new LandingReporter(context).in(now.trunk(), now.all());
    }
    boolean same =
        context.history().tree(now.trunk()).equals(context.history().tree(batch.trunk()));
    return same || otherwise instanceof Outcome.Stopped ? otherwise : moved();
  }

  private Outcome moved() {
    return new Outcome.Stale(context.trunk().name() + " has moved since the build");
  }
}
