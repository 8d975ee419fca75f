package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.LfsPointer;
import io.tarmac4j.forge.git.LfsStore;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.merger.worktree.LfsFiles;
import io.tarmac4j.merger.worktree.UnsupportedTreeException;
import io.tarmac4j.model.Proposal;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/**
 * Copies the Git LFS objects that a fork's commits add to the target, before anything needs them.
 */
record ForkLfsObjects(JobContext context) {

  /** Copies for the commits that {@code merged} adds to the assembly. A dry run only downloads. */
  void copy(ProposalSnapshot snapshot, Assembly onto, ObjectId merged)
      throws IOException, JobAborted {
    Proposal proposal = snapshot.proposal();
    // A pull request's commits are fetched from the target, which lacks their objects all the same.
    Remote fork =
        snapshot
            .source()
            .filter(context::isFork)
            .map(Branch::remote)
            .or(() -> context.forge().pullRequests().flatMap(it -> it.fork(proposal)))
            .orElse(null);
    Set<LfsPointer> pointers = fork == null ? Set.of() : added(onto.tip(), merged);
    if (fork == null || pointers.isEmpty()) {
      return;
    }
    try {
      LfsStore store = LfsFiles.store(context.mirror().repository(), onto.base());
      fetch(store, fork, pointers);
      if (!context.dryRun()) {
        store.push(context.trunk().remote(), pointers);
      }
    } catch (ForgeException | UnsupportedTreeException e) {
      throw JobAborted.skipped(
          snapshot.change().proposal(),
          "its Git LFS files cannot be copied from the fork: " + e.getMessage());
    }
  }

  /** A fork need not have an object that the target has already. */
  private void fetch(LfsStore store, Remote fork, Set<LfsPointer> pointers) {
    try {
      store.fetch(fork, pointers);
    } catch (ForgeException fromFork) {
      try {
        store.fetch(context.trunk().remote(), pointers);
      } catch (ForgeException fromTarget) {
        fromFork.addSuppressed(fromTarget);
        throw fromFork;
      }
    }
  }

  /** Every commit counts, since each can be checked out once it has landed. */
  private Set<LfsPointer> added(ObjectId base, ObjectId tip) throws IOException {
    TreeReader trees = context.mirror().trees();
    var pointers = new HashSet<LfsPointer>();
    for (ObjectId id : context.history().added(base, tip)) {
      RevCommit commit = context.history().read(id);
      ObjectId first =
          commit.getParentCount() == 0 ? null : context.history().tree(commit.getParent(0));
      var written = new HashSet<>(trees.changed(first, commit.getTree()));
      for (int i = 1; i < commit.getParentCount(); i++) {
        ObjectId other = context.history().tree(commit.getParent(i));
        written.retainAll(new HashSet<>(trees.changed(other, commit.getTree())));
      }
      for (TreeReader.Entry entry : written) {
        if (entry.isFile() && trees.size(entry) <= LfsPointer.MAX_BYTES) {
          LfsPointer.parse(trees.head(entry, LfsPointer.MAX_BYTES)).ifPresent(pointers::add);
        }
      }
    }
    return pointers;
  }
}
