package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.LandedBranch;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.MalformedException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** Deletes landed branches. A dependent needs only its prerequisite's record, which stays. */
record LandedSources(TrunkResolver trunk, RecordStore records, ObjectCache cache) {
  void delete(Change change, Set<String> trunks) {
    if (records
        .find(trunk.name(), change.proposal())
        .filter(it -> it.status() == Status.MERGED)
        .isEmpty()) {
      return;
    }
    var source = new Branch(trunk.branch().remote(), Constants.R_HEADS + change.proposal());
    cache.with(
        local -> {
          if (!isInUse(local, source)) {
            new LandedBranch(source, change.revision()).delete(new GitTransport(local), trunks);
          }
          return source;
        });
  }

  /** Whether an open proposal, for any target, comes from the branch or goes into it. */
  private static boolean isInUse(Repository local, Branch branch) throws IOException {
    var git = new GitTransport(local);
    var refs = new HashMap<>(git.list(branch.remote(), Set.of(RecordRefs.ROOT)));
    refs.keySet().removeIf(ref -> !RecordRefs.involves(ref, branch.name()));
    git.fetchMissing(branch.remote(), refs.values());
    try (var reader = local.newObjectReader()) {
      for (ObjectId commit : refs.values()) {
        if (RecordCommits.read(reader, commit).status().isOpen()) {
          return true;
        }
      }
      return false;
    } catch (MalformedException mayBeOpen) {
      return true;
    }
  }
}
