package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgeException.Kind;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.messages.MalformedException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The records of one remote, one ref each, changed by compare-and-swap. */
final class RecordStore {
  private static final Logger LOG = LoggerFactory.getLogger(RecordStore.class);

  /** Each lost race means that another writer succeeded, so this many points to a fault. */
  private static final int MAX_RACES = 100;

  private static final Backoff AFTER_RACE =
      new Backoff(Duration.ofMillis(20), Duration.ofMillis(500));

  /** An open proposal, and the commit of its record. */
  record Listed(Proposal proposal, ObjectId commit) {}

  /** The open proposals by ref, and the refs whose records could not be read. */
  record Listing(Map<String, Listed> open, List<String> unreadable) {}

  private record Version(ObjectId commit, ProposalRecord record) {}

  private final RecordRepository access;
  private final ClosedRecords closed;
  private volatile Listing lastListing = new Listing(Map.of(), List.of());

  /** The record last seen at each ref, which spares parsing it again and a fetch before a push. */
  private final Map<String, Version> lastSeen = Caches.bounded(256);

  RecordStore(RecordRepository access, ClosedRecords closed) {
    this.access = access;
    this.closed = closed;
  }

  /** The open proposals into a branch. Only records that are new to the cache are fetched. */
  Listing list(String target) {
    return access.with(
        session -> {
          var refs =
              new TreeMap<>(
                  session.transport().list(session.remote(), Set.of(RecordRefs.prefix(target))));
          Set<ObjectId> skipped = closed.among(refs.values());
          refs.values().removeIf(skipped::contains);
          session.transport().fetchMissing(session.remote(), refs.values());
          Listing before = lastListing;
          var listing = new Listing(new TreeMap<>(), new ArrayList<>());
          try (var reader = session.repository().newObjectReader()) {
            for (var entry : refs.entrySet()) {
              String ref = entry.getKey();
              ObjectId id = entry.getValue();
              Listed known = before.open().get(ref);
              try {
                Proposal proposal =
                    known != null && known.commit().equals(id)
                        ? known.proposal()
                        : parse(reader, target, ref, id).proposal();
                if (proposal.status().isOpen()) {
                  listing.open().put(ref, new Listed(proposal, id));
                } else {
                  skipped.add(id);
                }
              } catch (MalformedException e) {
                if (!before.unreadable().contains(ref)) {
                  LOG.warn("{}", unreadable(ref, e));
                }
                listing.unreadable().add(ref);
              }
            }
          }
          closed.set(skipped);
          lastListing = listing;
          return listing;
        });
  }

  /** What {@link #list} last found; nothing if it was never called. */
  Listing lastListing() {
    return lastListing;
  }

  /** The present record of a branch; a permanent error if it cannot be read. */
  Optional<ProposalRecord> find(String target, String branch) {
    if (!Repository.isValidRefName(Constants.R_HEADS + branch)) {
      return Optional.empty();
    }
    String ref = RecordRefs.of(target, branch);
    return access.with(session -> read(session.repository(), target, ref, session.fetch(ref)));
  }

  /**
   * Applies an edit to the present record, and repeats that if somebody else changed the record in
   * between. An edit that changes nothing pushes nothing.
   */
  Optional<ProposalRecord> update(
      String target,
      String branch,
      Person author,
      String action,
      UnaryOperator<Optional<ProposalRecord>> edit) {
    String ref = RecordRefs.of(target, branch);
    return access.with(
        session -> {
          for (int race = 1; race <= MAX_RACES; race++) {
            ObjectId present = race == 1 ? guess(session, ref, edit) : null;
            if (present == null) {
              present = session.fetch(ref);
            }
            var before = read(session.repository(), target, ref, present);
            var after = edit.apply(before);
            if (after.isEmpty() || after.equals(before)) {
              return before;
            }
            var commit =
                RecordCommits.write(session.repository(), after.get(), present, author, action);
            PushResult push =
                session.transport().push(new Branch(session.remote(), ref), present, commit);
            if (push instanceof PushResult.Pushed) {
              lastSeen.put(ref, new Version(commit, after.get()));
              return after;
            } else if (push instanceof PushResult.Declined declined) {
              throw new ForgeException(
                  Kind.CREDENTIALS,
                  "%s declined the push of %s: %s"
                      .formatted(session.remote(), ref, declined.words()));
            } else if (!AFTER_RACE.sleep(race)) {
              throw new ForgeException(Kind.TRANSIENT, "Interrupted while waiting for Git.");
            }
          }
          throw new ForgeException(
              Kind.TRANSIENT, "Others keep changing the proposal " + branch + ".");
        });
  }

  /** The record at a commit that {@code ref} was just seen at; empty if it was absent. */
  Optional<ProposalRecord> read(
      Repository repository, String target, String ref, @Nullable ObjectId id) throws IOException {
    if (id == null) {
      lastSeen.remove(ref);
      return Optional.empty();
    }
    Version known = lastSeen.get(ref);
    if (known == null || !known.commit().equals(id)) {
      try (var reader = repository.newObjectReader()) {
        known = new Version(id, parse(reader, target, ref, id));
        lastSeen.put(ref, known);
      } catch (MalformedException e) {
        throw new ForgeException(Kind.PERMANENT, unreadable(ref, e));
      }
    }
    return Optional.of(known.record());
  }

  /**
   * Where the ref was last seen, if the edit would push on top of that. The push then checks the
   * guess. Any other result of the edit needs the present record.
   */
  private @Nullable ObjectId guess(
      RecordRepository.Session session, String ref, UnaryOperator<Optional<ProposalRecord>> edit)
      throws IOException {
    Version last = lastSeen.get(ref);
    if (last == null || !session.repository().getObjectDatabase().has(last.commit())) {
      return null;
    }
    try {
      var after = edit.apply(Optional.of(last.record()));
      return after.filter(record -> !record.equals(last.record())).isPresent()
          ? last.commit()
          : null;
    } catch (ForgeException refused) {
      return null;
    }
  }

  private static ProposalRecord parse(ObjectReader reader, String target, String ref, ObjectId id)
      throws IOException {
    var record = RecordCommits.read(reader, id);
    if (!RecordRefs.of(target, record.branch()).equals(ref)) {
      throw new MalformedException("it is the record of another branch");
    }
    return record;
  }

  private String unreadable(String ref, Exception why) {
    return "Cannot read the proposal at %s in %s: %s. To drop it, run: git push %2$s :%1$s"
        .formatted(ref, access.remote(), why.getMessage());
  }
}
