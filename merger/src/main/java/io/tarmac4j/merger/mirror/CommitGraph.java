package io.tarmac4j.merger.mirror;

import io.tarmac4j.model.concurrent.Caches;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.revwalk.filter.RevFilter;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about ancestry. Parsed commits are kept, and walks stop at the merge base, so a
 * query costs in proportion to the age of the branch and not to the whole history.
 */
public final class CommitGraph {
  private static final int MAX_PARSED_COMMITS = 100_000;

  private final Repository repository;
  private final HistoryHorizon horizon;
  private final Map<ObjectId, CommitSummary> summaries = new HashMap<>();
  private final Map<Set<ObjectId>, List<ObjectId>> knownBases = Caches.bounded(256);
  private @Nullable Walk walk;

  CommitGraph(Repository repository, HistoryHorizon horizon) {
    this.horizon = horizon;
    this.repository = repository;
  }

  /** The commit with this id, if the text is an id and the commit is here. */
  public Optional<ObjectId> find(@Nullable String id) throws IOException {
    if (id == null || !ObjectId.isId(id)) {
      return Optional.empty();
    }
    ObjectId commit = ObjectId.fromString(id);
    // Nothing tells whether a missing commit is in the part of trunk that was cut off.
    if (horizon.isCut() && !has(commit)) {
      deepen(/* fully= */ true);
    }
    return has(commit) ? Optional.of(commit) : Optional.empty();
  }

  /** Whether this is a commit that has been fetched. */
  public boolean has(ObjectId commit) throws IOException {
    try (var reader = repository.newObjectReader()) {
      return reader.has(commit) && reader.open(commit).getType() == Constants.OBJ_COMMIT;
    }
  }

  /** A commit with its message and people, parsed anew so that threads do not share it. */
  public RevCommit read(ObjectId commit) throws IOException {
    return repository.parseCommit(commit.copy());
  }

  public synchronized ObjectId tree(ObjectId commit) throws IOException {
    return walk().parseCommit(commit).getTree().copy();
  }

  /** The best common ancestors; none if the histories are unrelated. */
  public synchronized List<ObjectId> mergeBases(ObjectId one, ObjectId other) throws IOException {
    Set<ObjectId> pair = Set.copyOf(List.of(one, other));
    List<ObjectId> found = knownBases.get(pair);
    if (found == null) {
      while (horizon.mayHide(one, other)) {
        deepen(/* fully= */ false);
      }
      Walk bases = walk();
      bases.setRevFilter(RevFilter.MERGE_BASE);
      bases.markStart(bases.parseCommit(one));
      bases.markStart(bases.parseCommit(other));
      found = bases.remaining().stream().map(RevCommit::copy).toList();
      knownBases.put(pair, found);
    }
    return found;
  }

  /** Whether {@code commit} is {@code tip} or one of its ancestors. */
  public boolean contains(ObjectId tip, ObjectId commit) throws IOException {
    return mergeBases(tip, commit).contains(commit);
  }

  /** The commits of {@code tip} that {@code base} lacks, parents before children. */
  public synchronized List<ObjectId> added(ObjectId base, ObjectId tip) throws IOException {
    Walk range = range(base, tip);
    range.sort(RevSort.TOPO_KEEP_BRANCH_TOGETHER);
    range.sort(RevSort.REVERSE, true);
    return range.remaining().stream().map(RevCommit::copy).toList();
  }

  /** The first-parent line of {@code tip}, newest first, without the ancestors of {@code base}. */
  public synchronized List<ObjectId> mainline(ObjectId base, ObjectId tip) throws IOException {
    Walk range = range(base, tip);
    Set<RevCommit> added = new HashSet<>(range.remaining());
    return line(range, tip, added::contains, added.size());
  }

  /** The newest commits of the first-parent line of {@code tip}, newest first. */
  public synchronized List<ObjectId> mainline(ObjectId tip, int most) throws IOException {
    List<ObjectId> line = line(walk(), tip, commit -> true, most);
    if (line.size() < most && horizon.cutsAt(line.get(line.size() - 1))) {
      deepen(/* fully= */ false);
      return mainline(tip, most);
    }
    return line;
  }

  private synchronized void deepen(boolean fully) throws IOException {
    horizon.deepen(fully);
    forget();
  }

  public synchronized CommitSummary summary(ObjectId commit) throws IOException {
    CommitSummary summary = summaries.get(commit);
    if (summary == null) {
      summary = CommitSummary.of(read(commit));
      summaries.put(commit.copy(), summary);
    }
    return summary;
  }

  /** Whether {@code commit} is one of the tips or an ancestor of one. */
  public boolean anyContains(Collection<ObjectId> tips, ObjectId commit) throws IOException {
    for (ObjectId tip : tips) {
      if (contains(tip, commit)) {
        return true;
      }
    }
    return false;
  }

  synchronized void forget() {
    if (walk != null) {
      walk.close();
    }
    walk = null;
    summaries.clear();
    knownBases.clear();
  }

  /** Stops at the merge bases, since a walk that stops by date goes wrong on skewed clocks. */
  private Walk range(ObjectId base, ObjectId tip) throws IOException {
    List<ObjectId> bases = mergeBases(base, tip);
    Walk range = walk();
    range.markStart(range.parseCommit(tip));
    for (ObjectId common : bases) {
      range.markUninteresting(range.parseCommit(common));
    }
    return range;
  }

  private static List<ObjectId> line(Walk walk, ObjectId tip, Predicate<RevCommit> wanted, int most)
      throws IOException {
    var line = new ArrayList<ObjectId>();
    RevCommit commit = walk.parseCommit(tip);
    while (commit != null && line.size() < most && wanted.test(commit)) {
      line.add(commit.copy());
      walk.parseHeaders(commit);
      commit = commit.getParentCount() == 0 ? null : commit.getParent(0);
    }
    return line;
  }

  private Walk walk() {
    if (walk == null || walk.commits > MAX_PARSED_COMMITS) {
      forget();
      walk = new Walk(repository);
    }
    walk.reset();
    walk.setRevFilter(RevFilter.ALL);
    walk.sort(RevSort.NONE);
    return walk;
  }

  private static final class Walk extends RevWalk {
    private int commits;

    Walk(Repository repository) {
      super(repository);
      setRetainBody(false);
    }

    @Override
    protected RevCommit createCommit(AnyObjectId id) {
      commits++;
      return super.createCommit(id);
    }

    List<RevCommit> remaining() throws IOException {
      var found = new ArrayList<RevCommit>();
      for (RevCommit commit = next(); commit != null; commit = next()) {
        found.add(commit);
      }
      return found;
    }
  }
}
