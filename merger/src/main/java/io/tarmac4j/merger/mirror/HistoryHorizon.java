package io.tarmac4j.merger.mirror;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.git.GitTransport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where the history of a mirror that began with {@code history_depth} is cut off. It tells whether
 * the missing part could change an answer, and fetches more.
 */
final class HistoryHorizon {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryHorizon.class);

  /** Holds the depth fetched so far, for as long as the mirror is shallow by our own choice. */
  private static final String MARKER = "tarmac-depth";

  private static final int GROWTH = 8;

  /** Beyond this depth, the checks here would cost more than fetching everything once. */
  private static final int MAX_DEPTH = 5000;

  private final Repository repository;
  private final GitTransport transport;
  private final Path marker;
  private final ReadWriteLock fetching = new ReentrantReadWriteLock();
  private volatile @Nullable Branch trunk;

  HistoryHorizon(Repository repository, GitTransport transport) {
    this.repository = repository;
    this.transport = transport;
    this.marker = repository.getDirectory().toPath().resolve(MARKER);
  }

  void follow(Branch branch) {
    trunk = branch;
  }

  /** Fills an empty mirror with trunk's newest commits. */
  void start(int depth) throws IOException {
    Branch branch = Objects.requireNonNull(trunk);
    if (!repository.getRefDatabase().hasRefs()) {
      Files.writeString(marker, Integer.toString(depth));
      transport.cloneIfEmpty(branch.remote(), branch.ref(), depth);
    }
  }

  boolean isCut() {
    return Files.exists(marker);
  }

  /** Runs a transfer. Git would fail it if the mirror were deepened meanwhile. */
  <T> T unmoved(Supplier<T> transfer) {
    fetching.readLock().lock();
    try {
      return transfer.get();
    } finally {
      fetching.readLock().unlock();
    }
  }

  /** Whether this commit's parents are missing only because of the cut. */
  boolean cutsAt(ObjectId commit) throws IOException {
    return isCut() && repository.getObjectDatabase().getShallowCommits().contains(commit);
  }

  /**
   * Whether the full history could give these two commits other merge bases, or other commits that
   * only one of them has. It cannot if each such commit descends from every commit at the cut,
   * since it is then neither cut itself nor an ancestor of anything missing. Dates prove nothing.
   */
  boolean mayHide(ObjectId one, ObjectId other) throws IOException {
    if (!isCut()) {
      return false;
    }
    Set<ObjectId> cut = repository.getObjectDatabase().getShallowCommits();
    try (var walk = new RevWalk(repository)) {
      walk.setRetainBody(false);
      var ofOne = walk.newFlag("one");
      var ofOther = walk.newFlag("other");
      walk.parseCommit(one).add(ofOne);
      walk.parseCommit(other).add(ofOther);
      walk.markStart(List.of(walk.parseCommit(one), walk.parseCommit(other)));
      walk.sort(RevSort.TOPO);
      var childrenFirst = new ArrayList<RevCommit>();
      for (RevCommit commit = walk.next(); commit != null; commit = walk.next()) {
        childrenFirst.add(commit);
        commit.carry(ofOne);
        commit.carry(ofOther);
      }
      var cutsBeneath = new HashMap<RevCommit, BitSet>();
      int cuts = 0;
      int fewest = Integer.MAX_VALUE;
      for (int i = childrenFirst.size() - 1; i >= 0; i--) {
        RevCommit commit = childrenFirst.get(i);
        var beneath = new BitSet();
        for (RevCommit parent : commit.getParents()) {
          beneath.or(Objects.requireNonNull(cutsBeneath.get(parent)));
        }
        if (!commit.has(ofOne) || !commit.has(ofOther)) {
          fewest = Math.min(fewest, beneath.cardinality());
        }
        if (cut.contains(commit)) {
          beneath.set(cuts++);
        }
        cutsBeneath.put(commit, beneath);
      }
      return fewest < cuts;
    }
  }

  /** Fetches more history, or all of it. After a few calls nothing is cut any more. */
  void deepen(boolean fully) throws IOException {
    Branch branch = Objects.requireNonNull(trunk);
    fetching.writeLock().lock();
    try {
      String text = isCut() ? Files.readString(marker, ISO_8859_1) : "";
      int depth = text.matches("[1-9]\\d{0,6}") ? Integer.parseInt(text) : MAX_DEPTH;
      boolean all = fully || depth * GROWTH > MAX_DEPTH;
      if (!repository.getObjectDatabase().getShallowCommits().isEmpty()) {
        LOG.info("Fetching {} of the history of {}", all ? "the rest" : "more", branch.remote());
        transport.deepen(branch, all ? 0 : depth * (GROWTH - 1));
      }
      if (all || repository.getObjectDatabase().getShallowCommits().isEmpty()) {
        Files.deleteIfExists(marker);
      } else {
        Files.writeString(marker, Integer.toString(depth * GROWTH));
      }
      TrunkTags.forget(repository);
    } finally {
      fetching.writeLock().unlock();
    }
  }
}
