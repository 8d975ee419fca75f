package io.tarmac4j.merger.method;

import io.tarmac4j.merger.mirror.Commits;
import io.tarmac4j.merger.mirror.Merged;
import io.tarmac4j.merger.mirror.Mirror;
import java.io.IOException;
import java.util.List;

/** Makes a merge commit, even where a fast-forward would do. */
record MergeCommit(Mirror mirror, Commits commits) implements Method {
  @Override
  public Result apply(Contribution source, Wording wording) throws IOException {
    Merged merged = source.merge(mirror);
    if (!merged.clean()) {
      return Conflicts.in(merged, "Merging this proposal");
    }
    return new Applied(
        commits.write(
            merged.tree(),
            List.of(source.onto(), source.revision()),
            wording.credits().ident(),
            wording.whole(source.revision())));
  }
}
