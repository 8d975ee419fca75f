package io.tarmac4j.merger.mirror;

import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.TreeFormatter;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.jspecify.annotations.Nullable;

/**
 * Merges without starting git when no path was touched by both sides.
 *
 * <p>Git then gives the same tree. It needs attributes only for a file that both sides changed, a
 * file's rename only if the other side changed the old or the new path, and a directory's rename
 * only if one side removed the directory and the other changed it. All of those are left to git.
 */
record DisjointMerge(ObjectReader reader, ObjectInserter inserter) {
  private static final int BASE = 0;
  private static final int OURS = 1;
  private static final int THEIRS = 2;
  private static final int DEEPEST = 100;
  private static final int TREE = FileMode.TYPE_TREE;

  /** Git rewrites any other mode that it finds in a tree. */
  private static final Set<Integer> CANONICAL = Set.of(TREE, 0100644, 0100755, 0120000, 0160000);

  /** The merged tree; empty if git must decide. */
  static Optional<ObjectId> of(Repository repository, ObjectId base, ObjectId ours, ObjectId theirs)
      throws IOException {
    if (base.equals(ours) || base.equals(theirs)) {
      return Optional.of(base.equals(ours) ? theirs : ours);
    }
    try (var reader = repository.newObjectReader();
        var inserter = repository.newObjectInserter()) {
      ObjectId tree = new DisjointMerge(reader, inserter).merge(base, ours, theirs, 0);
      inserter.flush();
      return Optional.ofNullable(tree);
    }
  }

  private @Nullable ObjectId merge(ObjectId base, ObjectId ours, ObjectId theirs, int depth)
      throws IOException {
    var merged = new TreeFormatter();
    // A file and a directory of one name are separate entries to the walk.
    var added = new HashSet<String>();
    try (var walk = new TreeWalk(reader)) {
      walk.addTree(base.equals(ObjectId.zeroId()) ? new CanonicalTreeParser() : parser(base));
      walk.addTree(ours);
      walk.addTree(theirs);
      while (walk.next()) {
        if (walk.getRawMode(BASE) == 0 && !added.add(walk.getPathString())) {
          return null;
        }
        boolean done =
            same(walk, BASE, OURS)
                ? take(walk, THEIRS, merged)
                : same(walk, BASE, THEIRS)
                    ? take(walk, OURS, merged)
                    : descend(walk, merged, depth);
        if (!done) {
          return null;
        }
      }
    }
    return inserter.insert(merged);
  }

  private boolean descend(TreeWalk walk, TreeFormatter merged, int depth) throws IOException {
    if (walk.getRawMode(OURS) != TREE || walk.getRawMode(THEIRS) != TREE || depth > DEEPEST) {
      return false;
    }
    ObjectId tree =
        merge(walk.getObjectId(BASE), walk.getObjectId(OURS), walk.getObjectId(THEIRS), depth + 1);
    if (tree != null && !tree.equals(Constants.EMPTY_TREE_ID)) {
      merged.append(walk.getRawPath(), FileMode.TREE, tree);
    }
    return tree != null;
  }

  private static boolean take(TreeWalk walk, int side, TreeFormatter merged) {
    int mode = walk.getRawMode(side);
    if (mode != 0) {
      merged.append(walk.getRawPath(), FileMode.fromBits(mode), walk.getObjectId(side));
    }
    return mode == 0 || CANONICAL.contains(mode);
  }

  private static boolean same(TreeWalk walk, int one, int other) {
    int mode = walk.getRawMode(one);
    return mode == walk.getRawMode(other) && (mode == 0 || walk.idEqual(one, other));
  }

  private CanonicalTreeParser parser(ObjectId tree) throws IOException {
    return new CanonicalTreeParser(null, reader, tree);
  }
}
