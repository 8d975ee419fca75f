package io.tarmac4j.forge.git;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.errors.CorruptObjectException;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.treewalk.TreeWalk;

/**
 * Copies a few commits between two repositories on this machine, at a cost that grows with what
 * they change and not with the tree. An object is written after all that it refers to, so however
 * the copy ends, a commit that is there is whole.
 */
final class NewObjects {
  private static final int MOST_OBJECTS = 400;
  private static final long MOST_BYTES = 8 << 20;

  private final ObjectReader reader;
  private final RevWalk walk;
  private final Set<ObjectId> found = new LinkedHashSet<>();

  private NewObjects(RevWalk walk) {
    this.walk = walk;
    this.reader = walk.getObjectReader();
    walk.setRetainBody(false);
  }

  /** Those of the ids that the repository lacks. */
  static Set<ObjectId> missing(Repository repository, Collection<ObjectId> ids) throws IOException {
    var missing = new LinkedHashSet<ObjectId>();
    try (var reader = repository.newObjectReader()) {
      for (ObjectId id : ids) {
        if (!reader.has(id)) {
          missing.add(id);
        }
      }
    }
    return missing;
  }

  /** Copies history down to the commits that {@code to} has; false if git would be quicker. */
  static boolean fetch(Repository from, Repository to, Collection<ObjectId> tips)
      throws IOException {
    try (var walk = new RevWalk(from)) {
      var objects = new NewObjects(walk);
      for (ObjectId tip : tips) {
        if (!(walk.parseAny(tip) instanceof RevCommit commit)
            || !objects.addHistory(commit, to, 0)) {
          return false;
        }
      }
      return objects.writeTo(to);
    }
  }

  /**
   * Copies what {@code tip} adds to {@code base} (zero for none); false if git would be quicker.
   *
   * @param held commits whose history {@code to} is known to have
   */
  static boolean push(
      Repository from, Repository to, ObjectId base, ObjectId tip, Set<ObjectId> held)
      throws IOException {
    try (var walk = new RevWalk(from)) {
      var objects = new NewObjects(walk);
      walk.sort(RevSort.TOPO);
      walk.sort(RevSort.REVERSE, true);
      walk.markStart(walk.parseCommit(tip));
      if (!base.equals(ObjectId.zeroId())) {
        walk.markUninteresting(walk.parseCommit(base));
      }
      objects.leaveOutMerged(tip, base, held);
      for (RevCommit commit : walk) {
        if (!objects.addCommit(commit)) {
          return false;
        }
      }
      return objects.writeTo(to);
    }
  }

  /** Spares the walk going back to where each merged branch began. */
  private void leaveOutMerged(ObjectId tip, ObjectId base, Set<ObjectId> held) throws IOException {
    RevCommit commit = walk.parseCommit(tip);
    for (int steps = 0;
        steps < MOST_OBJECTS && commit.getParentCount() > 1 && !commit.equals(base);
        steps++) {
      if (held.contains(commit.getParent(1))) {
        walk.markUninteresting(commit.getParent(1));
      }
      commit = walk.parseCommit(commit.getParent(0));
    }
  }

  private boolean addHistory(RevCommit commit, Repository to, int depth) throws IOException {
    if (found.contains(commit) || to.getObjectDatabase().has(commit)) {
      return true;
    }
    walk.parseHeaders(commit);
    for (RevCommit parent : commit.getParents()) {
      if (depth > MOST_OBJECTS / 3 || !addHistory(parent, to, depth + 1)) {
        return false;
      }
    }
    return addCommit(commit);
  }

  private boolean addCommit(RevCommit commit) throws IOException {
    List<ObjectId> added = new ArrayList<>(List.of(commit, commit.getTree()));
    try (var trees = new TreeWalk(reader)) {
      trees.addTree(commit.getTree());
      for (RevCommit parent : commit.getParents()) {
        trees.addTree(walk.parseCommit(parent).getTree());
      }
      while (added.size() <= MOST_OBJECTS && trees.next()) {
        if (isNew(trees)) {
          added.add(trees.getObjectId(0));
          if (trees.isSubtree()) {
            trees.enterSubtree();
          }
        }
      }
    }
    boolean whole = added.size() <= MOST_OBJECTS;
    for (int last = added.size() - 1; last >= 0; last--) {
      found.add(added.get(last));
    }
    return whole && found.size() <= MOST_OBJECTS;
  }

  private static boolean isNew(TreeWalk trees) {
    int mode = trees.getRawMode(0);
    if (mode == 0 || FileMode.GITLINK.equals(mode)) {
      return false;
    }
    for (int parent = 1; parent < trees.getTreeCount(); parent++) {
      if (trees.getRawMode(parent) == mode && trees.idEqual(0, parent)) {
        return false;
      }
    }
    return true;
  }

  private boolean writeTo(Repository to) throws IOException {
    long bytes = 0;
    try (var inserter = to.newObjectInserter()) {
      for (ObjectId id : missing(to, found)) {
        var object = reader.open(id);
        bytes += object.getSize();
        if (bytes > MOST_BYTES || object.isLarge()) {
          return false;
        }
        if (!inserter.insert(object.getType(), object.getCachedBytes()).equals(id)) {
          throw new CorruptObjectException(id, "its content has another id");
        }
      }
      inserter.flush();
    }
    return true;
  }
}
