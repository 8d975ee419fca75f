package io.tarmac4j.merger.assemble;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.PassedBuild;
import io.tarmac4j.model.messages.Stack;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;

/**
 * Proposals merged onto trunk, ready to be verified or pushed.
 *
 * @param base trunk's tip
 * @param rules the operator's settings together with those of trunk's tarmac.conf
 * @param rulesDigest identifies {@code rules} and the plugins
 * @param layers one for each proposal, in the order of merging
 */
public record Assembly(
    ObjectId base, ObjectId baseTree, Target rules, String rulesDigest, List<Layer> layers) {

  /**
   * One merged proposal.
   *
   * @param revision the source's commit
   * @param commit the result of merging it
   * @param message the rendered commit message; empty if it adds no commits
   */
  public record Layer(
      Change change,
      Proposal proposal,
      ObjectId revision,
      ObjectId commit,
      ObjectId tree,
      String message) {
    /** Identifies the texts that commands and plugins judge, given a reading of the proposal. */
    public String digest(Proposal read) {
      var prerequisite =
          Objects.requireNonNullElse(read.prerequisite(), new Proposal.Source("", ""));
      return Sha256.of(
          List.of(
              revision.name(),
              message,
              Objects.toString(read.commitMessage(), ""),
              Objects.toString(read.description(), ""),
              prerequisite.repository(),
              prerequisite.branch()));
    }
  }

  public ObjectId tip() {
    return layers.isEmpty() ? base : layers.get(layers.size() - 1).commit();
  }

  public ObjectId tree() {
    return layers.isEmpty() ? baseTree : layers.get(layers.size() - 1).tree();
  }

  public List<String> proposals() {
    return layers.stream().map(layer -> layer.change().proposal()).toList();
  }

  public Stack stack() {
    return new Stack(
        base.name(),
        baseTree.name(),
        layers.stream()
            .map(l -> new Stack.Layer(l.change().proposal(), l.revision().name(), l.tree().name()))
            .toList());
  }

  /** The outcome if this assembly passes. */
  public Outcome.Passed passed() {
    var texts = new HashMap<String, String>();
    layers.forEach(layer -> texts.put(layer.change().proposal(), layer.digest(layer.proposal())));
    return new Outcome.Passed(
        stack(), new PassedBuild(base.name(), tree().name(), rulesDigest, texts));
  }

  Assembly with(Layer layer) {
    var all = Stream.concat(layers.stream(), Stream.of(layer)).toList();
    return new Assembly(base, baseTree, rules, rulesDigest, all);
  }
}
