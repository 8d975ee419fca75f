package io.tarmac4j.merger.assemble;

import static java.util.Objects.requireNonNull;

import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.Gates;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Stack;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * Puts changes on top of trunk one by one, each through the gates. Builds and landings share it.
 */
public final class Assembler {
  /** A change that is on the stack, with the commit at which its layer ends. */
  public record Layer(
      Change change, Proposal proposal, ObjectId revision, ObjectId commit, ObjectId tree) {}

  private final JobContext context;
  private final TreeReader trees;
  private final ObjectId trunk;
  private final ObjectId trunkTree;
  private final Target rules;
  private final MergeStrategy method;
  private final List<Layer> layers = new ArrayList<>();

  public Assembler(JobContext context, ObjectId trunk, @Nullable SigningKey key)
      throws IOException {
    this.context = context;
    this.trees = context.mirror().trees();
    this.trunk = trunk;
    this.trunkTree = context.history().tree(trunk);
    this.rules = context.workspace().rules(trees, trunkTree);
    var commits = new CommitWriter(context.mirror().repository(), context.committer(), key);
    this.method = MergeStrategy.of(rules.get(Keys.MERGE_METHOD), context.mirror(), commits);
  }

  /** Adds an approved change. */
  public void add(ProposalSnapshot snapshot) throws IOException, JobAborted {
    Proposal proposal = snapshot.approved();
    Change change = snapshot.change();
    if (proposal.message(rules.get(Keys.IMPLY_COMMIT_MESSAGE)).isEmpty()) {
      throw snapshot.withdrawn("it no longer has a commit message");
    }
    requireTrunksRules(change);
    ObjectId tip = snapshot.tip();
    var approval =
        new Gates.Approval(
            rules, change.revision(), proposal.source().branch(), tip, snapshot.review().votes());
    JobAborted.unlessPassed(Gates.check(approval), change, List.of());
    merge(snapshot, requireNonNull(tip), rules);
  }

  /** Adds a change for a try, which asks for no approval, votes or allowed contributors. */
  public void addUnapproved(ProposalSnapshot snapshot) throws IOException, JobAborted {
    snapshot.proposal();
    ObjectId tip = snapshot.tip();
    ObjectId revision = context.history().find(snapshot.change().revision()).orElse(tip);
    if (revision == null) {
      var finding = Finding.of("the source branch has been deleted");
      throw JobAborted.rejected(snapshot.change(), List.of(), finding);
    }
    merge(snapshot, revision, rules.with(Keys.ALLOWED_CONTRIBUTORS, List.of()));
  }

  /** The target's settings, with those of trunk's tarmac.conf. */
  public Target rules() {
    return rules;
  }

  public List<Layer> layers() {
    return List.copyOf(layers);
  }

  /** The ids of the proposals on the stack. */
  public List<String> proposals() {
    return layers.stream().map(layer -> layer.change().proposal()).toList();
  }

  /** The commit on top. */
  public ObjectId tip() {
    return layers.isEmpty() ? trunk : layers.get(layers.size() - 1).commit();
  }

  public Stack stack() {
    return new Stack(
        trunk.name(),
        trunkTree.name(),
        layers.stream()
            .map(l -> new Stack.Layer(l.change().proposal(), l.revision().name(), l.tree().name()))
            .toList());
  }

  /** Settings count only once they have landed, so what lies above a change to them must wait. */
  private void requireTrunksRules(Change change) throws IOException, JobAborted {
    if (!layers.isEmpty()
        && !InTreeSettings.find(trees, context.history().tree(tip()))
            .equals(InTreeSettings.find(trees, trunkTree))) {
      throw JobAborted.rejected(
          change, proposals(), Finding.of("a proposal ahead of it changes " + InTreeSettings.FILE));
    }
  }

  private void merge(ProposalSnapshot snapshot, ObjectId revision, Target gated)
      throws IOException, JobAborted {
    Change change = snapshot.change();
    Proposal proposal = snapshot.proposal();
    ObjectId onto = tip();
    List<ObjectId> landed = LandedPrerequisites.landed(context, proposal, revision, onto);
    Contribution source =
        Contribution.of(context.mirror(), onto, revision, landed)
            .orElseThrow(() -> JobAborted.rejected(change, proposals(), unrelated()));
    ObjectId commit = onto;
    if (!source.commits().isEmpty()) {
      CommitText wording = CommitText.of(rules, proposal, snapshot.review(), source);
      var content = new Gates.Content(gated, context.forge(), source.commits(), wording.message());
      JobAborted.unlessPassed(Gates.check(content), change, List.of());
      MergeStrategy.Result result = method.apply(source, wording);
      if (result instanceof MergeStrategy.Blocked blocked) {
        throw JobAborted.rejected(change, proposals(), blocked.finding());
      }
      commit = ((MergeStrategy.Applied) result).tip();
    }
    ObjectId tree = context.history().tree(commit);
    var changed = trees.changed(context.history().tree(onto), tree);
    boolean fromFork = snapshot.source().filter(context::isFork).isPresent();
    var effect = new Gates.Effect(context.target(), trees, changed, fromFork);
    JobAborted.unlessPassed(Gates.check(effect), change, proposals());
    layers.add(new Layer(change, proposal, revision, commit, tree));
  }

  private Finding unrelated() {
    return new Finding(
        "it has no history in common with " + context.trunk().name(),
        "The branch and %s have unrelated histories. Start it afresh from %s."
            .formatted(context.trunk().name(), context.trunk().name()));
  }
}
