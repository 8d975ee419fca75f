package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.mirror.CommitWriter;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import java.io.IOException;
import java.util.List;

/** Makes one ordinary commit with the merged tree. */
record Squash(Mirror mirror, CommitWriter commits) implements MergeStrategy {
  @Override
  public Result apply(Contribution source, CommitText text) throws IOException {
    TreeMergeResult merged = source.merge(mirror);
    if (!merged.clean()) {
      return ConflictMessage.in(merged, "Merging this proposal");
    }
    if (merged.tree().equals(mirror.history().tree(source.onto()))) {
      return new Applied(source.onto());
    }
    return new Applied(
        commits.write(
            merged.tree(),
            List.of(source.onto()),
            text.credits().ident(),
            text.whole(source.revision())));
  }
}
