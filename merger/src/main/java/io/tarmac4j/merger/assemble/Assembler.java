package io.tarmac4j.merger.assemble;

import static java.util.Objects.requireNonNull;

import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.gate.ProposalGates;
import io.tarmac4j.merger.gate.TreeGates;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.merger.message.Template;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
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
    ObjectId commit = onto;
    String message = "";
    try {
      Contribution source = contribution(snapshot, revision);
      if (!source.commits().isEmpty()) {
        message = Template.commitMessage(rules, proposal, review, source.messages());
        var credits = Credits.of(review, source.credited());
        MergeMethod method = rules.get(Keys.MERGE_METHOD);
        var own = new ProposalCommits(context.mirror(), commits, source, change, message, credits);
        var objection = ProposalGates.checkAuthors(gated, context.forge(), own.landing(method));
        JobAborted.rejectIf(objection, change, List.of());
        commit = own.write(method);
        checkCommits(change, commit);
      }
    } catch (CannotMerge e) {
      throw JobAborted.rejected(change, beneath, e.finding());
    }
    ObjectId tree = context.history().tree(commit);
    var changed = trees.changed(assembly.tree(), tree);

    JobAborted.rejectIf(new TreeGates(context.target(), trees).check(changed), change, beneath);
    new ForkLfsObjects(context).copy(snapshot, assembly, commit);
    assembly = assembly.with(new Assembly.Layer(change, proposal, revision, commit, tree, message));
  }

  private Contribution contribution(ProposalSnapshot snapshot, ObjectId revision)
      throws IOException, JobAborted, CannotMerge {
    ObjectId onto = assembly.tip();
    Change change = snapshot.change();
    var prerequisite = LandedPrerequisites.of(context, snapshot.proposal(), onto);
    if (context.history().contains(onto, revision)
        && new LandedDetector(context)
            .find(onto, change, revision.name(), prerequisite)
            .isEmpty()) {
      throw new CannotMerge(
          "it was merged and then reverted",
          "The target has this branch's commits, but their changes were reverted, and merging them"
              + " again would change nothing. Propose a commit that reverts the revert.");
    }
    Instant approvedAt = snapshot.proposal().standsAt(change) ? change.approvedAt() : null;
    return Contribution.of(context, onto, revision, prerequisite, approvedAt);
  }

  /** Judges the messages that the bot wrote, and the paths of each commit beneath the last. */
  private void checkCommits(Change change, ObjectId tip) throws IOException, JobAborted {
    CommitGraph history = context.history();
    var written = Set.copyOf(history.mainline(assembly.tip(), tip));
    for (ObjectId id : history.added(assembly.tip(), tip)) {
      RevCommit commit = history.read(id);
      if (written.contains(id)) {
        JobAborted.rejectIf(
            ProposalGates.checkMessage(Trailers.text(commit.getFullMessage())), change, List.of());
      }
      if (!id.equals(tip) && commit.getParentCount() == 1) {
        var changed = trees.changed(history.tree(commit.getParent(0)), commit.getTree());
        JobAborted.rejectIf(TreeGates.checkPaths(changed), change, List.of());
      }
    }
  }
}
