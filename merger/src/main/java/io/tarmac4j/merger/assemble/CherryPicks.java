package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.Mirror;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/** Finds cherry-picks by their author, date and subject, and confirms them by their change. */
final class CherryPicks {
  private CherryPicks() {}

  /** For each of the commits that has a copy in {@code line}, the newest copy. */
  static Map<ObjectId, ObjectId> find(Mirror mirror, List<RevCommit> commits, List<ObjectId> line)
      throws IOException {
    CommitGraph history = mirror.history();
    var candidates = new HashMap<String, ObjectId>();
    for (ObjectId commit : line) {
      candidates.putIfAbsent(history.summary(commit).identity(), commit);
    }
    var copies = new LinkedHashMap<ObjectId, ObjectId>();
    for (RevCommit commit : commits) {
      ObjectId copy = candidates.get(history.summary(commit).identity());
      if (copy != null && commit.getParentCount() == 1) {
        ObjectId before =
            history.tree(new LandedRange(copy, 1, false).before(history).orElse(copy));
        if (mirror.merges().pick(before, commit).keeps(history.tree(copy))) {
          copies.put(commit, copy);
        }
      }
    }
    return copies;
  }
}
