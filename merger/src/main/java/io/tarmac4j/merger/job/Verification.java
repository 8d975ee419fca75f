package io.tarmac4j.merger.job;

import io.tarmac4j.merger.build.Commands;
import io.tarmac4j.merger.build.UnsupportedTreeException;
import io.tarmac4j.merger.build.VerifyResult;
import io.tarmac4j.merger.build.WorkTree;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.model.plugin.Hook;
import io.tarmac4j.model.plugin.PreCommit;
import io.tarmac4j.model.plugin.PreMerge;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** Runs the pre_commit plugins and the commands on a stack. */
final class Verification {
  private final Site site;
  private final Plugins plugins;
  private final Commands commands;
  private final Cancellation cancellation;
  private String log = "";

  Verification(Site site, Plugins plugins, Commands commands, Cancellation cancellation) {
    this.site = site;
    this.plugins = plugins;
    this.commands = commands;
    this.cancellation = cancellation;
  }

  /** The commands' output. */
  String log() {
    return log;
  }

  /** Asks the pre_merge plugins about the changes that are still to land. */
  Optional<Finding> objectionTo(List<Reading> changes, Target rules) throws Halt {
    if (changes.isEmpty() || !plugins.has(Hook.PRE_MERGE)) {
      return Optional.empty();
    }
    var proposals = new ArrayList<Proposal>();
    for (Reading reading : changes) {
      proposals.add(reading.proposal());
    }
    return Halt.objection(plugins.preMerge(new PreMerge(rules, proposals), cancellation));
  }

  Outcome run(Stacker stacker) throws IOException, Halt {
    Stack stack = stacker.stack();
    boolean anyCommand = Commands.any(stacker.rules());
    if (!anyCommand && !plugins.has(Hook.PRE_COMMIT)) {
      return new Outcome.Passed(stack);
    }
    try (WorkTree tree = site.workspace().workTrees().take()) {
      if (plugins.has(Hook.PRE_COMMIT)) {
        askAboutEachLayer(stacker, tree);
      }
      if (!anyCommand) {
        return new Outcome.Passed(stack);
      }
      checkout(tree, stacker.tip());
      var subject = new Commands.Subject(stacker.proposals(), stack.trunk(), stacker.tip().name());
      VerifyResult result = commands.run(stacker.rules(), tree, subject, cancellation);
      log = result.log();
      return outcome(result, stack);
    } catch (UnsupportedTreeException e) {
      return new Outcome.Skipped(stack, e.finding());
    }
  }

  private void askAboutEachLayer(Stacker stacker, WorkTree tree)
      throws Halt, UnsupportedTreeException {
    var beneath = new ArrayList<String>();
    for (Stacker.Layer layer : stacker.layers()) {
      checkout(tree, layer.commit());
      var merge =
          new PreCommit(stacker.rules(), layer.proposal(), layer.commit().name(), tree.path());
      Halt.unlessPassed(plugins.preCommit(merge, cancellation), layer.change(), beneath);
      beneath.add(layer.change().proposal());
    }
  }

  private void checkout(WorkTree tree, ObjectId commit) throws Halt, UnsupportedTreeException {
    Halt.ifCancelled(cancellation);
    try {
      tree.checkout(commit.name(), site.trunk().remote());
    } catch (IOException e) {
      // As likely a submodule's server or the work tree as the mirror.
      site.mirror().examine(e);
      throw new Halt(new Outcome.Outage(ErrorMessages.describe(e)));
    }
  }

  private static Outcome outcome(VerifyResult result, Stack stack) {
    if (result instanceof VerifyResult.Passed) {
      return new Outcome.Passed(stack);
    } else if (result instanceof VerifyResult.Failed failed) {
      return new Outcome.Failed(stack, failed.finding());
    } else if (result instanceof VerifyResult.TimedOut timedOut) {
      return new Outcome.Failed(stack, timedOut.finding());
    } else if (result instanceof VerifyResult.SetupFailed failed) {
      return new Outcome.Skipped(stack, failed.finding());
    } else if (result instanceof VerifyResult.Outage outage) {
      return new Outcome.Outage(outage.reason());
    }
    return new Outcome.Stopped();
  }
}
