package io.tarmac4j.merger.mirror;

import java.util.List;
import org.eclipse.jgit.lib.ObjectId;

/** The result of a tree merge. Unless it is clean, the tree has conflict markers in it. */
public record TreeMergeResult(ObjectId tree, boolean clean, List<String> conflicts) {
  /** Whether merging into this tree left it as it was. */
  public boolean keeps(ObjectId ours) {
    return clean && tree.equals(ours);
  }
}
