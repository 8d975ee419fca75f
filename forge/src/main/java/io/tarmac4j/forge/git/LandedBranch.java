package io.tarmac4j.forge.git;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * The source of a proposal that has landed.
 *
 * @param commit the commit of it that landed, if that is known
 */
public record LandedBranch(Branch source, @Nullable String commit) {
  /** Deletes it if it is still at that commit, and is neither a trunk nor the default branch. */
  public void delete(GitTransport git, Set<String> trunks) {
    if (commit == null
        || !ObjectId.isId(commit)
        || !source.ref().startsWith(Constants.R_HEADS)
        || trunks.contains(source.name())
        || isDefault(git)) {
      return;
    }
    // "stale info" means that it has moved, or is gone already.
    String refusal = git.deleteIfAt(source, ObjectId.fromString(commit)).orElse("stale info");
    if (!refusal.equals("stale info")) {
      throw ForgeException.permanent("%s declined: %s".formatted(source.remote(), refusal));
    }
  }

  private boolean isDefault(GitTransport git) {
    try {
      return source.ref().equals(git.defaultBranch(source.remote()));
    } catch (ForgeException e) {
      if (String.valueOf(e.getMessage()).contains(TransportErrors.NO_DEFAULT_BRANCH)) {
        return false;
      }
      throw e;
    }
  }
}
