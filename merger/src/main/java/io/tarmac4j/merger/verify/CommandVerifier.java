package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.assemble.Assembler;
import io.tarmac4j.merger.assemble.ProposalSnapshot;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.worktree.UnsupportedTreeException;
import io.tarmac4j.merger.worktree.WorkTree;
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
public final class CommandVerifier {
  private final JobContext context;
  private final Plugins plugins;
  private final BuildCommands commands;
  private final Cancellation cancellation;
  private String log = "";

  public CommandVerifier(
      JobContext context, Plugins plugins, BuildCommands commands, Cancellation cancellation) {
    this.context = context;
    this.plugins = plugins;
    this.commands = commands;
    this.cancellation = cancellation;
  }

  /** The commands' output. */
  public String log() {
    return log;
  }

  /** Asks the pre_merge plugins about the changes that are still to land. */
  public Optional<Finding> objectionTo(List<ProposalSnapshot> changes, Target rules)
      throws JobAborted {
    if (changes.isEmpty() || !plugins.has(Hook.PRE_MERGE)) {
      return Optional.empty();
    }
    var proposals = new ArrayList<Proposal>();
    for (ProposalSnapshot snapshot : changes) {
      proposals.add(snapshot.proposal());
    }
    return JobAborted.objection(plugins.preMerge(new PreMerge(rules, proposals), cancellation));
  }

  public Outcome run(Assembler assembler) throws IOException, JobAborted {
    Stack stack = assembler.stack();
    boolean anyCommand = BuildCommands.any(assembler.rules());
    if (!anyCommand && !plugins.has(Hook.PRE_COMMIT)) {
      return new Outcome.Passed(stack);
    }
    try (WorkTree tree = context.workspace().workTrees().take()) {
      if (plugins.has(Hook.PRE_COMMIT)) {
        askAboutEachLayer(assembler, tree);
      }
      if (!anyCommand) {
        return new Outcome.Passed(stack);
      }
      checkout(tree, assembler.tip());
      var subject =
          new BuildCommands.Subject(assembler.proposals(), stack.trunk(), assembler.tip().name());
      VerifyResult result = commands.run(assembler.rules(), tree, subject, cancellation);
      log = result.log();
      return outcome(result, stack);
    } catch (UnsupportedTreeException e) {
      return new Outcome.Skipped(stack, e.finding());
    }
  }

  private void askAboutEachLayer(Assembler assembler, WorkTree tree)
      throws JobAborted, UnsupportedTreeException {
    var beneath = new ArrayList<String>();
    for (Assembler.Layer layer : assembler.layers()) {
      checkout(tree, layer.commit());
      var merge =
          new PreCommit(assembler.rules(), layer.proposal(), layer.commit().name(), tree.path());
      JobAborted.unlessPassed(plugins.preCommit(merge, cancellation), layer.change(), beneath);
      beneath.add(layer.change().proposal());
    }
  }

  private void checkout(WorkTree tree, ObjectId commit)
      throws JobAborted, UnsupportedTreeException {
    JobAborted.ifCancelled(cancellation);
    try {
      tree.checkout(commit.name(), context.trunk().remote());
    } catch (IOException e) {
      // As likely a submodule's server or the work tree as the mirror.
      context.mirror().examine(e);
      throw new JobAborted(new Outcome.Outage(ErrorMessages.describe(e)));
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
