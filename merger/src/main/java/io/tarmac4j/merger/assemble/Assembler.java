package io.tarmac4j.merger.assemble;

import static java.util.Objects.requireNonNull;

import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.gate.ProposalGates;
import io.tarmac4j.merger.gate.TreeGates;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.merger.message.Template;
import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Merges changes onto trunk one by one, each through the gates, for a build or a landing. */
public final class Assembler {
  private final JobContext context;
  private final TreeReader trees;
  private final Target rules;
  private final CommitWriter commits;
  private Assembly assembly;

  public Assembler(JobContext context, ObjectId trunk, @Nullable SigningKey key)
      throws IOException {
    this.context = context;
    this.trees = context.mirror().trees();
    ObjectId tree = context.history().tree(trunk);
    this.rules = context.workspace().rules(trees, tree);
    this.assembly = new Assembly(trunk, tree, rules, context.workspace().digest(rules), List.of());
    this.commits = new CommitWriter(context.mirror().repository(), context.committer(), key);
  }

  public Assembly assembly() {
    return assembly;
  }

  /** Adds approved changes, in order. */
  public void addAll(List<ProposalSnapshot> snapshots) throws IOException, JobAborted {
    for (ProposalSnapshot snapshot : snapshots) {
      JobAborted.ifCancelled(context.cancellation());
      add(snapshot);
    }
  }

  private void add(ProposalSnapshot snapshot) throws IOException, JobAborted {
    Proposal proposal = snapshot.approved();
    Change change = snapshot.change();
    if (proposal.message(rules.get(Keys.IMPLY_COMMIT_MESSAGE)).isEmpty()) {
      throw snapshot.withdrawn("it no longer has a commit message");
    }
    requireTrunksRules(change);
    ObjectId tip = snapshot.tip();
    Review review = snapshot.review();
    JobAborted.rejectIf(
        ProposalGates.checkApproval(rules, context.forge(), proposal, tip, review),
        change,
        List.of());
    LandedPrerequisites.require(context, proposal, assembly);
    merge(snapshot, requireNonNull(tip), rules);
  }

  /** Adds a change for a try, which asks for no approval, votes or allowed contributors. */
  public void addUnapproved(ProposalSnapshot snapshot) throws IOException, JobAborted {
    snapshot.proposal();
    ObjectId tip = snapshot.tip();
    String named = snapshot.change().revision();
    ObjectId revision = named == null ? tip : context.history().find(named).orElse(null);
    if (revision == null) {
      var finding =
          Finding.of(
              tip == null
                  ? "the source branch has been deleted"
                  : "the source branch no longer has " + named);
      throw JobAborted.rejected(snapshot.change(), List.of(), finding);
    }
    merge(snapshot, revision, rules.with(Keys.ALLOWED_CONTRIBUTORS, List.of()));
  }

  /** A change to tarmac.conf applies once it has landed, so the changes behind it must wait. */
  private void requireTrunksRules(Change change) throws IOException, JobAborted {
    if (!InTreeSettings.find(trees, assembly.tree())
        .equals(InTreeSettings.find(trees, assembly.baseTree()))) {
      var finding = Finding.of("a proposal ahead of it changes " + InTreeSettings.FILE);
      throw JobAborted.rejected(change, assembly.proposals(), finding);
    }
  }

  private void merge(ProposalSnapshot snapshot, ObjectId revision, Target gated)
      throws IOException, JobAborted {
    Change change = snapshot.change();
    Proposal proposal = snapshot.proposal();
    Review review = Credits.ofCommit(snapshot.review(), revision.name());
    ObjectId onto = assembly.tip();
    List<String> beneath = assembly.proposals();
    List<ObjectId> landed = LandedPrerequisites.landed(context, proposal, revision, onto);
    Contribution source =
        Contribution.of(context.mirror(), onto, revision, landed)
            .orElseThrow(() -> JobAborted.rejected(change, beneath, unrelated()));
    ObjectId commit = onto;
    String message = "";
    if (!source.commits().isEmpty()) {
      message = Template.commitMessage(rules, proposal, review, source.messages());
      var objection = ProposalGates.checkCommits(gated, context.forge(), source.commits(), message);
      JobAborted.rejectIf(objection, change, List.of());
      var credits = Credits.of(review, source.commits());
      var own =
          new ProposalCommits(context.mirror(), commits, source, proposal.id(), message, credits);
      try {
        commit = own.write(rules.get(Keys.MERGE_METHOD));
      } catch (ProposalCommits.Blocked blocked) {
        throw JobAborted.rejected(change, beneath, blocked.finding);
      }
    }
    ObjectId tree = context.history().tree(commit);
    var changed = trees.changed(assembly.tree(), tree);

    JobAborted.rejectIf(new TreeGates(context.target(), trees).check(changed), change, beneath);
    new ForkLfsObjects(context).copy(snapshot, assembly, commit);
    assembly = assembly.with(new Assembly.Layer(change, proposal, revision, commit, tree, message));
  }

  private Finding unrelated() {
    return new Finding(
        "it has no history in common with " + context.trunk().name(),
        "The branch and %s have unrelated histories. Start it afresh from %s."
            .formatted(context.trunk().name(), context.trunk().name()));
  }
}
