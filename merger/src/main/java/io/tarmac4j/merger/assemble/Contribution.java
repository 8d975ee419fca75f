package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.LandedDetector;
import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/**
 * What a source adds to a tip.
 *
 * @param onto the tip
 * @param revision the source's commit
 * @param base what to merge into: the tip or, if some of the source's commits landed squashed or
 *     rebased, a temporary commit with those as ancestors, so that they are not applied twice
 * @param commits the source's commits that have not landed, oldest first
 */
public record Contribution(
    ObjectId onto, ObjectId revision, ObjectId base, List<RevCommit> commits) {

  /**
   * Compares a source with a tip; empty if they have no history in common.
   *
   * @param landed commits whose changes the tip is known to have, beyond those its trailers name
   */
  public static Optional<Contribution> of(
      Mirror mirror, ObjectId onto, ObjectId revision, Collection<ObjectId> landed)
      throws IOException {
    CommitGraph history = mirror.history();
    if (history.mergeBases(onto, revision).isEmpty()) {
      return Optional.empty();
    }
    List<ObjectId> added = history.added(onto, revision);
    var own = new HashSet<>(added);
    var grafts = new LinkedHashSet<>(landed);
    for (Trailers.Mark mark : new LandedDetector(history).landedSince(revision, onto)) {
      ObjectId commit = ObjectId.fromString(mark.revision());
      if (own.contains(commit)) {
        grafts.add(commit);
      }
    }
    ObjectId base = mirror.merges().graft(onto, grafts);
    var commits = new ArrayList<RevCommit>();
    for (ObjectId commit : grafts.isEmpty() ? added : history.added(base, revision)) {
      commits.add(history.read(commit));
    }
    return Optional.of(new Contribution(onto, revision, base, commits));
  }

  /** Merges the source as a whole. */
  public TreeMergeResult merge(Mirror mirror) throws IOException {
    return mirror.merges().merge(base, revision);
  }

  public List<String> messages() {
    return commits.stream().map(RevCommit::getFullMessage).toList();
  }
}
