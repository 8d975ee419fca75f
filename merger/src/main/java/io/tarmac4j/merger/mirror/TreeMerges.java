package io.tarmac4j.merger.mirror;

import io.tarmac4j.model.Person;
import io.tarmac4j.model.concurrent.Caches;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.TreeFormatter;
import org.eclipse.jgit.revwalk.RevCommit;

/** Merges as {@code git merge} would, and remembers the results so that none is made twice. */
public final class TreeMerges {
  /** The inputs of a merge. One base is identified by its tree, several by their commits. */
  private record Sides(List<ObjectId> bases, ObjectId ours, ObjectId theirs) {}

  private final Repository repository;
  private final CommitGraph history;
  private final Map<Sides, TreeMergeResult> known = Caches.bounded(2048);

  TreeMerges(Repository repository, CommitGraph history) {
    this.repository = repository;
    this.history = history;
  }

  /** Merges two commits that have history in common. */
  public TreeMergeResult merge(ObjectId ours, ObjectId theirs) throws IOException {
    List<ObjectId> bases = history.mergeBases(ours, theirs);
    if (bases.size() == 1) {
      return mergeTrees(history.tree(bases.get(0)), history.tree(ours), history.tree(theirs));
    }
    var sides = new Sides(bases, history.tree(ours), history.tree(theirs));
    TreeMergeResult merged = known.get(sides);
    return merged != null ? merged : remember(sides, new GitMerge(repository).merge(ours, theirs));
  }

  /** Applies one commit's change to a tree, as {@code git cherry-pick} would. */
  public TreeMergeResult pick(ObjectId tree, RevCommit commit) throws IOException {
    ObjectId base = commit.getParentCount() == 0 ? emptyTree() : history.tree(commit.getParent(0));
    return mergeTrees(base, tree, commit.getTree().copy());
  }

  /** A temporary commit with the tree of {@code tip}, whose parents also include {@code others}. */
  public ObjectId graft(ObjectId tip, Collection<ObjectId> others) throws IOException {
    if (others.isEmpty()) {
      return tip;
    }
    List<ObjectId> parents = Stream.concat(Stream.of(tip), others.stream()).distinct().toList();
    return scaffold(history.tree(tip), parents, "graft");
  }

  /** The tip if it has this tree, or else a temporary child of it that has. */
  public ObjectId withTree(ObjectId tip, ObjectId tree) throws IOException {
    return history.tree(tip).equals(tree) ? tip : scaffold(tree, List.of(tip), "tree");
  }

  /** A temporary merge commit with this tree. */
  public ObjectId join(ObjectId tree, ObjectId ours, ObjectId theirs) throws IOException {
    return scaffold(tree, List.of(ours, theirs), "join");
  }

  /** Applies the change from {@code base} to {@code theirs} to {@code ours}; all are trees. */
  public TreeMergeResult mergeTrees(ObjectId base, ObjectId ours, ObjectId theirs)
      throws IOException {
    if (ours.equals(theirs)) {
      return new TreeMergeResult(ours, true, List.of());
    }
    var sides = new Sides(List.of(base), ours, theirs);
    TreeMergeResult merged = known.get(sides);
    if (merged != null) {
      return merged;
    }
    Optional<ObjectId> tree = DisjointMerge.of(repository, base, ours, theirs);
    if (tree.isPresent()) {
      return remember(sides, new TreeMergeResult(tree.get(), true, List.of()));
    }
    // Before 2.40 git cannot be told the base, so both sides get it as their only parent.
    var root = List.of(scaffold(base, List.of(), "base"));
    ObjectId ourCommit = scaffold(ours, root, "ours");
    ObjectId theirCommit = scaffold(theirs, root, "theirs");
    return remember(sides, new GitMerge(repository).merge(ourCommit, theirCommit));
  }

  /** Writes a commit that only tells git what to take as the base of a merge. It never lands. */
  private ObjectId scaffold(ObjectId tree, List<ObjectId> parents, String as) throws IOException {
    // Walks go by date, so it must be no older than its parents.
    var now = new PersonIdent("Tarmac", "tarmac@localhost");
    var bot = Person.of(now.getName(), now.getEmailAddress());
    return new CommitWriter(repository, bot, null).write(tree, parents, now, as);
  }

  private ObjectId emptyTree() throws IOException {
    try (var inserter = repository.newObjectInserter()) {
      ObjectId empty = inserter.insert(new TreeFormatter());
      inserter.flush();
      return empty;
    }
  }

  void forget() {
    known.clear();
  }

  private TreeMergeResult remember(Sides sides, TreeMergeResult merged) {
    known.put(sides, merged);
    return merged;
  }
}
