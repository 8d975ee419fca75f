package io.tarmac4j.merger.land;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.merger.assemble.Assembler;
import io.tarmac4j.merger.assemble.BatchSnapshot;
import io.tarmac4j.merger.assemble.ProposalSnapshot;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.Gates;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Moves trunk to a tree that has passed, if all that allowed it is still so. */
public final class LandJob {
  private final JobContext context;
  private final @Nullable SigningKey key;
  private final Cancellation cancellation;

  public LandJob(JobContext context, @Nullable SigningKey key, Cancellation cancellation) {
    this.context = context;
    this.key = key;
    this.cancellation = cancellation;
  }

  public Outcome land(Job.Land job) throws IOException {
    BatchSnapshot batch = BatchSnapshot.of(context, job.changes());
    if (batch.unlanded().isEmpty()) {
      return new LandingReporter(context).in(batch.trunk(), batch.all());
    }
    // Once trunk has moved, no fault of the forge may keep that from being told.
    batch.all().forEach(ProposalSnapshot::linkedBugs);
    var assembler = new Assembler(context, batch.trunk(), key);
    try {
      for (ProposalSnapshot snapshot : batch.unlanded()) {
        assembler.add(snapshot);
      }
      if (assembler.tip().equals(batch.trunk())) {
        return new LandingReporter(context).in(batch.trunk(), batch.all());
      } else if (!assembler.stack().tree().equals(job.tree())) {
        return moved();
      }
      for (ProposalSnapshot snapshot : batch.unlanded()) {
        readAgain(snapshot.change(), assembler.rules());
      }
      JobAborted.ifCancelled(cancellation);
    } catch (JobAborted aborted) {
      return unlessLanded(batch, assembler, aborted.outcome());
    }
    return push(batch, assembler);
  }

  /** Fetching and merging may have taken long, so this is the last thing done before the push. */
  private void readAgain(Change change, Target rules) throws IOException, JobAborted {
    var snapshot = new ProposalSnapshot(context.forge(), change);
    Proposal proposal = snapshot.approved();
    ObjectId tip = snapshot.source().flatMap(context.mirror()::tip).orElse(null);
    List<Vote> votes =
        rules.get(Keys.VOTING_CRITERIA).isEmpty() ? List.of() : context.forge().votes(proposal);
    var approval =
        new Gates.Approval(rules, change.revision(), proposal.source().branch(), tip, votes);
    JobAborted.unlessPassed(Gates.check(approval), change, List.of());
  }

  private Outcome push(BatchSnapshot batch, Assembler assembler) throws IOException {
    PushResult push;
    try {
      push = context.push(batch.trunk(), assembler.tip());
    } catch (ForgeException unknown) {
      // The connection may have broken after the ref moved.
      return unlessLanded(batch, assembler, new Outcome.Outage(ErrorMessages.describe(unknown)));
    }
    if (push instanceof PushResult.Pushed) {
      return new LandingReporter(context).in(assembler.tip(), batch.all());
    } else if (push instanceof PushResult.Declined declined) {
      return new Outcome.Declined(
          new Finding(
              "the remote declined the push: " + declined.words().lines().findFirst().orElse(""),
              "The remote declined the push to %s:\n\n%s"
                  .formatted(context.trunk().name(), declined.words())));
    }
    return unlessLanded(batch, assembler, moved());
  }

  /** Another merger may have had the same job, and its landing changes statuses and branches. */
  private Outcome unlessLanded(BatchSnapshot batch, Assembler assembler, Outcome otherwise)
      throws IOException {
    if (!context.mirror().isIntact()) {
      return otherwise instanceof Outcome.Outage
          ? otherwise
          : new Outcome.Outage("the mirror was deleted during the landing");
    }
    BatchSnapshot now = batch.again(context);
    if (now.unlanded().isEmpty()) {
      return new LandingReporter(context).in(now.trunk(), now.all());
    }
    boolean same = context.history().tree(now.trunk()).name().equals(assembler.stack().trunkTree());
    return same || otherwise instanceof Outcome.Stopped ? otherwise : moved();
  }

  private Outcome moved() {
    return new Outcome.Stale(context.trunk().name() + " has moved since the build");
  }
}
