package io.tarmac4j.merger.mirror;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.RemoteTag;
import io.tarmac4j.forge.git.Repositories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;

/** The tags that a single-branch clone of trunk would have: those on commits of its history. */
public final class TrunkTags {
  /** A commit of trunk, and then "+ID" or "-ID" for each tagged commit in or not in its history. */
  private static final String CACHE = "tarmac-tagged";

  private final Repository repository;
  private final GitTransport transport;
  private final CommitGraph history;
  private final HistoryHorizon horizon;
  private final AtomicLong requested = new AtomicLong();
  private volatile long answered = -1;
  private volatile Map<String, RemoteTag> listed = Map.of();

  TrunkTags(
      Repository repository, GitTransport transport, CommitGraph history, HistoryHorizon horizon) {
    this.horizon = horizon;
    this.repository = repository;
    this.transport = transport;
    this.history = history;
  }

  /** Has the next fetch of trunk list the tags too. Other fetches are spared that cost. */
  public void refreshWithNextFetch() {
    requested.incrementAndGet();
  }

  /** Fetches refs of trunk's repository, and with them the list of tags if that is wanted. */
  Map<String, ObjectId> fetch(Remote remote, Collection<String> refs) {
    long request = requested.get();
    if (request <= answered) {
      return transport.fetch(remote, refs);
    }
    var tags = new HashMap<String, RemoteTag>();
    var tips = transport.fetch(remote, refs, tags);
    listed = tags;
    answered = request;
    return tips;
  }

  /** The tags in the history of {@code tip}. Only a new annotated one needs a connection. */
  public synchronized Map<String, RemoteTag> of(Remote remote, ObjectId tip) throws IOException {
    var tags = new TreeMap<>(listed);
    if (!tags.isEmpty()) {
      Set<ObjectId> inTrunk = inHistory(tip, tags.values());
      tags.values().removeIf(tag -> !inTrunk.contains(tag.target()));
      List<ObjectId> ids = tags.values().stream().map(RemoteTag::id).toList();
      horizon.unmoved(
          () -> {
            transport.fetchMissing(remote, ids);
            return ids;
          });
    }
    return tags;
  }

  /** Those of the commits that are {@code tip} or its ancestors. It stops once all are found. */
  public static Set<ObjectId> reachable(Repository repository, ObjectId tip, Set<ObjectId> commits)
      throws IOException {
    var found = new HashSet<ObjectId>();
    try (var walk = new RevWalk(repository)) {
      walk.setRetainBody(false);
      walk.markStart(walk.parseCommit(tip));
      for (RevCommit at = walk.next();
          at != null && found.size() < commits.size();
          at = walk.next()) {
        if (commits.contains(at)) {
          found.add(at.copy());
        }
      }
    }
    return found;
  }

  /** Answers are kept in a file, so that no later build or process walks the history again. */
  private Set<ObjectId> inHistory(ObjectId tip, Collection<RemoteTag> tags) throws IOException {
    Path file = repository.getDirectory().toPath().resolve(CACHE);
    Map<ObjectId, Boolean> known = read(file, tip);
    var unknown = new HashSet<ObjectId>();
    for (RemoteTag tag : tags) {
      if (!known.containsKey(tag.target()) && history.has(tag.target())) {
        unknown.add(tag.target());
      }
    }
    Set<ObjectId> found = new HashSet<>(reachable(repository, tip, unknown));
    unknown.forEach(commit -> known.put(commit, found.contains(commit)));
    var lines = new ArrayList<>(List.of(tip.name()));
    known.forEach(
        (commit, inside) -> {
          lines.add((inside ? "+" : "-") + commit.name());
          if (inside) {
            found.add(commit);
          }
        });
    Files.move(Files.write(Repositories.aside(file), lines), file, ATOMIC_MOVE);
    return found;
  }

  private Map<ObjectId, Boolean> read(Path file, ObjectId tip) throws IOException {
    var known = new HashMap<ObjectId, Boolean>();
    List<String> lines = Files.exists(file) ? Files.readAllLines(file, ISO_8859_1) : List.of();
    // A short history is quick to walk, and its answers change when it deepens.
    ObjectId earlier =
        lines.isEmpty() || horizon.isCut() ? null : history.find(lines.get(0)).orElse(null);
    if (earlier != null && history.contains(tip, earlier)) {
      lines.stream()
          .filter(line -> line.matches("[+-]\\p{XDigit}{40}"))
          .forEach(line -> known.put(ObjectId.fromString(line.substring(1)), line.startsWith("+")));
      history.added(earlier, tip).forEach(commit -> known.replace(commit, true));
    }
    return known;
  }

  /** Forgets which commits are in trunk, after older history has arrived. */
  static void forget(Repository repository) throws IOException {
    Files.deleteIfExists(repository.getDirectory().toPath().resolve(CACHE));
  }
}
