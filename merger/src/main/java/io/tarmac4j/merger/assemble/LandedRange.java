package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.mirror.CommitGraph;
import java.io.IOException;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/**
 * Where a proposal landed.
 *
 * @param commit the first-parent commit that added it
 * @param commits how many commits of that line it took, ending with this one
 * @param byBot whether the bot made that commit for it
 */
public record LandedRange(ObjectId commit, int commits, boolean byBot) {
  /** Trunk's tip before the landing; empty if the history begins with it. */
  public Optional<ObjectId> before(CommitGraph history) throws IOException {
    return history.mainline(commit, commits + 1).stream().skip(commits).findFirst();
  }
}
