package io.tarmac4j.merger.job;

import static java.util.Objects.requireNonNull;

import io.tarmac4j.merger.gate.Gates;
import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.merger.method.Contribution;
import io.tarmac4j.merger.method.Method;
import io.tarmac4j.merger.method.Wording;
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
final class Stacker {
  /** A change that is on the stack, with the commit at which its layer ends. */
  record Layer(
      Change change, Proposal proposal, ObjectId revision, ObjectId commit, ObjectId tree) {}

  private final Site site;
  private final TreeReader trees;
  private final ObjectId trunk;
  private final ObjectId trunkTree;
  private final Target rules;
  private final Method method;
  private final List<Layer> layers = new ArrayList<>();

  Stacker(Site site, ObjectId trunk, @Nullable SigningKey key) throws IOException {
    this.site = site;
    this.trees = site.mirror().trees();
    this.trunk = trunk;
    this.trunkTree = site.history().tree(trunk);
    this.rules = site.workspace().rules(trees, trunkTree);
    var commits = new CommitWriter(site.mirror().repository(), site.committer(), key);
    this.method = Method.of(rules.get(Keys.MERGE_METHOD), site.mirror(), commits);
  }

  /** Adds an approved change. */
  void add(Reading reading) throws IOException, Halt {
    Proposal proposal = reading.approved();
    Change change = reading.change();
    if (proposal.message(rules.get(Keys.IMPLY_COMMIT_MESSAGE)).isEmpty()) {
      throw reading.withdrawn("it no longer has a commit message");
    }
    requireTrunksRules(change);
    ObjectId tip = reading.tip();
    var approval =
        new Gates.Approval(
            rules, change.revision(), proposal.source().branch(), tip, reading.review().votes());
    Halt.unlessPassed(Gates.check(approval), change, List.of());
    merge(reading, requireNonNull(tip), rules);
  }

  /** Adds a change for a try, which asks for no approval, votes or allowed contributors. */
  void addUnapproved(Reading reading) throws IOException, Halt {
    reading.proposal();
    ObjectId tip = reading.tip();
    ObjectId revision = site.history().find(reading.change().revision()).orElse(tip);
    if (revision == null) {
      var finding = Finding.of("the source branch has been deleted");
      throw Halt.rejected(reading.change(), List.of(), finding);
    }
    merge(reading, revision, rules.with(Keys.ALLOWED_CONTRIBUTORS, List.of()));
  }

  /** The target's settings, with those of trunk's tarmac.conf. */
  Target rules() {
    return rules;
  }

  List<Layer> layers() {
    return List.copyOf(layers);
  }

  /** The ids of the proposals on the stack. */
  List<String> proposals() {
    return layers.stream().map(layer -> layer.change().proposal()).toList();
  }

  /** The commit on top. */
  ObjectId tip() {
    return layers.isEmpty() ? trunk : layers.get(layers.size() - 1).commit();
  }

  Stack stack() {
    return new Stack(
        trunk.name(),
        trunkTree.name(),
        layers.stream()
            .map(l -> new Stack.Layer(l.change().proposal(), l.revision().name(), l.tree().name()))
            .toList());
  }

  /** Settings count only once they have landed, so what lies above a change to them must wait. */
  private void requireTrunksRules(Change change) throws IOException, Halt {
    if (!layers.isEmpty()
        && !InTreeSettings.find(trees, site.history().tree(tip()))
            .equals(InTreeSettings.find(trees, trunkTree))) {
      throw Halt.rejected(
          change, proposals(), Finding.of("a proposal ahead of it changes " + InTreeSettings.FILE));
    }
  }

  private void merge(Reading reading, ObjectId revision, Target gated) throws IOException, Halt {
    Change change = reading.change();
    Proposal proposal = reading.proposal();
    ObjectId onto = tip();
    List<ObjectId> landed = Prerequisites.landed(site, proposal, revision, onto);
    Contribution source =
        Contribution.of(site.mirror(), onto, revision, landed)
            .orElseThrow(() -> Halt.rejected(change, proposals(), unrelated()));
    ObjectId commit = onto;
    if (!source.commits().isEmpty()) {
      Wording wording = Wording.of(rules, proposal, reading.review(), source);
      var content = new Gates.Content(gated, site.forge(), source.commits(), wording.message());
      Halt.unlessPassed(Gates.check(content), change, List.of());
      Method.Result result = method.apply(source, wording);
      if (result instanceof Method.Blocked blocked) {
        throw Halt.rejected(change, proposals(), blocked.finding());
      }
      commit = ((Method.Applied) result).tip();
    }
    ObjectId tree = site.history().tree(commit);
    var changed = trees.changed(site.history().tree(onto), tree);
    boolean fromFork = reading.source().filter(site::isFork).isPresent();
    var effect = new Gates.Effect(site.target(), trees, changed, fromFork);
    Halt.unlessPassed(Gates.check(effect), change, proposals());
    layers.add(new Layer(change, proposal, revision, commit, tree));
  }

  private Finding unrelated() {
    return new Finding(
        "it has no history in common with " + site.trunk().name(),
        "The branch and %s have unrelated histories. Start it afresh from %s."
            .formatted(site.trunk().name(), site.trunk().name()));
  }
}
