package io.tarmac4j.merger.context;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.worktree.Origin;
import io.tarmac4j.merger.worktree.UnsupportedTreeException;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.model.process.Cancellation;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** What one job works with. The target is as the operator's file has it, without tarmac.conf. */
public record JobContext(
    Target target,
    Forge forge,
    Branch trunk,
    TargetWorkspace workspace,
    Mirror mirror,
    Person committer,
    boolean dryRun,
    Cancellation cancellation) {

  public CommitGraph history() {
    return mirror.history();
  }

  /** Trunk's present tip, with its history in the mirror. */
  public ObjectId fetchTrunk() throws IOException {
    return tip(mirror.fetch(trunk).orElse(null));
  }

  /** The tip to build on, given where the remote has trunk. */
  public ObjectId tip(@Nullable ObjectId fetched) throws IOException {
    if (fetched == null) {
      throw new ForgeException(
          ForgeException.Kind.TRANSIENT, trunk.remote() + " has no branch " + trunk.name());
    }
    ObjectId pretend = workspace.pretendTip().get();
    if (pretend != null && history().find(pretend.name()).isEmpty()) {
      workspace.pretendTip().compareAndSet(pretend, null); // The mirror that had it was discarded.
      return fetched;
    }
    return Objects.requireNonNullElse(pretend, fetched);
  }

  /** Moves trunk if it is still at {@code expected}. */
  public PushResult push(ObjectId expected, ObjectId commit) {
    if (!dryRun) {
      return mirror.push(trunk, expected, commit);
    }
    ObjectId tip =
        workspace.pretendTip().updateAndGet(at -> at == null || at.equals(expected) ? commit : at);
    return commit.equals(tip) ? new PushResult.Pushed() : new PushResult.LostRace();
  }

  /** Checks out one of the stack's commits, or aborts without blaming a proposal. */
  public void checkout(WorkTree tree, ObjectId commit, Stack stack) throws JobAborted {
    JobAborted.ifCancelled(cancellation);
    try {
      ObjectId base = ObjectId.fromString(stack.trunk());
      tree.checkout(commit.name(), new Origin(trunk, base, mirror.tags().of(trunk.remote(), base)));
    } catch (UnsupportedTreeException e) {
      throw new JobAborted(new Outcome.Skipped(stack, e.finding()));
    } catch (IOException e) {
      // The cause may be a submodule's server or the work tree, so the mirror is kept if sound.
      mirror.examine(e);
      throw new JobAborted(new Outcome.Outage(ErrorMessages.describe(e)));
    }
  }

  public boolean isFork(Branch source) {
    return !source.remote().url().equals(trunk.remote().url());
  }

  /** The tip of a proposal's source, with its history fetched; empty if it is gone for good. */
  public Optional<ObjectId> fetchSource(Proposal proposal) {
    try {
      return mirror.fetch(forge.source(proposal));
    } catch (ForgeException e) {
      if (e.kind() == ForgeException.Kind.TRANSIENT) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
