package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.model.Change;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/**
 * All of a job's changes, in its order, and those that trunk's tip does not hold yet.
 *
 * @param freshUntil the {@link System#nanoTime} from which a push must read the proposals again
 */
public record BatchSnapshot(
    ObjectId trunk, List<ProposalSnapshot> all, List<ProposalSnapshot> unlanded, long freshUntil) {

  /** How long proposals that came in one fetch with trunk count as just read. */
  private static final Duration FRESH = Duration.ofMillis(500);

  /** The forge is read before trunk, so that a proposal that reads Merged is found in trunk. */
  public static BatchSnapshot of(JobContext context, List<Change> changes) throws IOException {
    if (context.forge() instanceof ProposalRefs refs) {
      return inOneFetch(context, refs, changes);
    }
    var all = new ArrayList<ProposalSnapshot>();
    for (Change change : changes) {
      all.add(new ProposalSnapshot(context.forge(), change));
    }
    var fetched =
        FetchedTips.of(
            context, all.stream().flatMap(snapshot -> snapshot.source().stream()).toList());
    all.forEach(snapshot -> snapshot.locate(fetched));
    // These were read before the fetch, so they are never fresh.
    BatchSnapshot batch = against(context, fetched.trunk(), all, System.nanoTime());
    for (ProposalSnapshot snapshot : batch.unlanded()) {
      if (snapshot.isMoved()) {
        var approved = ObjectId.fromString(snapshot.revision().orElseThrow());
        context.mirror().transport().fetchMissing(context.trunk().remote(), List.of(approved));
      }
    }
    return batch;
  }

  /** Fetches trunk again, without reading the proposals again. */
  public BatchSnapshot again(JobContext context) throws IOException {
    return against(context, context.fetchTrunk(), all, freshUntil);
  }

  /** The unlanded changes with their sources' tips, read again unless they are still fresh. */
  public List<ProposalSnapshot> unlandedAt(JobContext context, long nanoTime) throws IOException {
    if (nanoTime - freshUntil < 0) {
      return unlanded;
    }
    List<Change> changes = unlanded.stream().map(ProposalSnapshot::change).toList();
    if (context.forge() instanceof ProposalRefs refs) {
      return inOneFetch(context, refs, changes).all();
    }
    var now = new ArrayList<ProposalSnapshot>();
    for (Change change : changes) {
      var snapshot = new ProposalSnapshot(context.forge(), change);
      snapshot.locate(context.mirror()::tip);
      now.add(snapshot);
    }
    return now;
  }

  private static BatchSnapshot inOneFetch(
      JobContext context, ProposalRefs refs, List<Change> changes) throws IOException {
    long freshUntil = System.nanoTime() + FRESH.toNanos();
    Repository mirror = context.mirror().repository();
    var names = new ArrayList<>(List.of(context.trunk().ref()));
    names.addAll(refs.refsToFetch(changes, mirror));
    var tips = context.mirror().fetch(context.trunk().remote(), names);
    var all = new ArrayList<ProposalSnapshot>();
    for (Change change : changes) {
      var snapshot =
          new ProposalSnapshot(context.forge(), change, () -> refs.find(change, mirror, tips));
      snapshot.locate(source -> Optional.ofNullable(tips.get(source.ref())));
      all.add(snapshot);
    }
    var batch = against(context, context.tip(tips.get(context.trunk().ref())), all, freshUntil);
    // The remote lists trunk before the records, so a landing may have come in between.
    return batch.unlanded().stream().anyMatch(ProposalSnapshot::isMerged)
        ? batch.again(context)
        : batch;
  }

  private static BatchSnapshot against(
      JobContext context, ObjectId trunk, List<ProposalSnapshot> all, long freshUntil)
      throws IOException {
    var unlanded = new ArrayList<ProposalSnapshot>();
    for (ProposalSnapshot snapshot : all) {
      if (held(context, trunk, snapshot).isEmpty()) {
        unlanded.add(snapshot);
      }
    }
    return new BatchSnapshot(trunk, all, unlanded, freshUntil);
  }

  /** The commit that brought a change into {@code tip}, if it has landed. */
  public static Optional<LandedRange> held(
      JobContext context, ObjectId tip, ProposalSnapshot snapshot) throws IOException {
    Optional<String> revision = snapshot.revision();
    return revision.isEmpty()
        ? Optional.empty()
        : new LandedDetector(context).find(tip, snapshot.change(), revision.get());
  }
}
