package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.MergeMethod;
import java.io.IOException;
import org.eclipse.jgit.lib.ObjectId;

/** One value of {@code merge_method}. */
public interface MergeStrategy {
  /** The result of applying a proposal. */
  sealed interface Result {}

  /** The new tip; the old one if the proposal adds nothing to it. */
  record Applied(ObjectId tip) implements Result {}

  /** It cannot be applied to this tip. */
  record Blocked(Finding finding) implements Result {}

  static MergeStrategy of(MergeMethod method, Mirror mirror, CommitWriter commits) {
    return switch (method) {
      case MERGE -> new MergeCommit(mirror, commits);
      case SQUASH -> new Squash(mirror, commits);
      case REBASE -> new Rebase(mirror, commits);
    };
  }

  /** Applies a proposal that has commits of its own, and a history in common with the tip. */
  Result apply(Contribution contribution, CommitText text) throws IOException;
}
