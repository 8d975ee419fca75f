package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.ForgeException.permanent;
import static io.tarmac4j.forge.ForgeException.temporary;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgeException.Kind;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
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
  record Listed(Proposal proposal, ObjectId commit, ProposalRecord.@Nullable Tips proposedAt) {}

  /**
   * The open proposals by ref, and the refs whose records could not be read.
   *
   * @param refs the remote's branches, and its records for all targets
   */
  record Listing(Map<String, Listed> open, List<String> unreadable, Map<String, ObjectId> refs) {}

  private record Version(ObjectId commit, ProposalRecord record) {}

  private final Remote remote;
  private final ObjectCache cache;
  private final ClosedRecords closed;
  private volatile Listing lastListing = new Listing(Map.of(), List.of(), Map.of());

  /** The record last seen at each ref, which spares parsing it again and a fetch before a push. */
  private final Map<String, Version> lastSeen = Caches.bounded(256);

  RecordStore(Remote remote, ObjectCache cache, ClosedRecords closed) {
    this.remote = remote;
    this.cache = cache;
    this.closed = closed;
  }

  /** The open proposals into a branch. Only records that are new to the cache are fetched. */
  Listing list(String target) {
    return cache.with(
        local -> {
          var git = new GitTransport(local);
          var all = git.list(remote, Set.of(RecordRefs.ROOT, Constants.R_HEADS));
          var refs = new TreeMap<>(all);
          String prefix = RecordRefs.prefix(target);
          refs.keySet().removeIf(ref -> !ref.startsWith(prefix));
          Set<ObjectId> skipped = closed.among(refs.values());
          refs.values().removeIf(skipped::contains);
          git.fetchMissing(remote, refs.values());
          Listing before = lastListing;
          var listing = new Listing(new TreeMap<>(), new ArrayList<>(), all);
          try (var reader = local.newObjectReader()) {
            for (var entry : refs.entrySet()) {
              String ref = entry.getKey();
              ObjectId id = entry.getValue();
              Listed known = before.open().get(ref);
              try {
                if (known == null || !known.commit().equals(id)) {
                  var record = parse(reader, target, ref, id);
                  known = new Listed(record.proposal(), id, record.proposedAt());
                }
                if (known.proposal().status().isOpen()) {
                  listing.open().put(ref, known);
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

  /** The whole records of the open proposals, with one listing. */
  List<ProposalRecord> openRecords(String target) {
    var commits = list(target).open().values().stream().map(Listed::commit).toList();
    return cache.with(
        local -> {
          new GitTransport(local).fetchMissing(remote, commits);
          var records = new ArrayList<ProposalRecord>();
          try (var reader = local.newObjectReader()) {
            for (ObjectId commit : commits) {
              records.add(RecordCommits.read(reader, commit));
            }
          }
          return records;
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
    return cache.with(local -> read(local, target, ref, fetch(local, ref)));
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
    return cache.with(
        local -> {
          for (int race = 1; race <= MAX_RACES; race++) {
            ObjectId present = race == 1 ? guess(local, ref, edit) : null;
            if (present == null) {
              present = fetch(local, ref);
            }
            var before = read(local, target, ref, present);
            var after = edit.apply(before);
            if (after.isEmpty() || after.equals(before)) {
              return before;
            }
            var commit = RecordCommits.write(local, after.get(), present, author, action);
            PushResult push =
                new GitTransport(local).push(new Branch(remote, ref), present, commit);
            if (push instanceof PushResult.Pushed) {
              lastSeen.put(ref, new Version(commit, after.get()));
              return after;
            } else if (push instanceof PushResult.Declined declined) {
              throw new ForgeException(
                  Kind.CREDENTIALS,
                  "%s declined the push of %s: %s".formatted(remote, ref, declined.words()));
            } else if (!AFTER_RACE.sleep(race)) {
              throw temporary("Interrupted while waiting for Git.");
            }
          }
          throw temporary("Others keep changing the proposal " + branch + ".");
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
        throw permanent(unreadable(ref, e));
      }
    }
    return Optional.of(known.record());
  }

  /**
   * Where the ref was last seen, if the edit would push on top of that. The push then checks the
   * guess. Any other result of the edit needs the present record.
   */
  private @Nullable ObjectId guess(
      Repository local, String ref, UnaryOperator<Optional<ProposalRecord>> edit)
      throws IOException {
    Version last = lastSeen.get(ref);
    if (last == null || !local.getObjectDatabase().has(last.commit())) {
      return null;
    }
    try {
      var before = Optional.of(last.record());
      var after = edit.apply(before);
      return after.isEmpty() || after.equals(before) ? null : last.commit();
    } catch (ForgeException refused) {
      return null;
    }
  }

  private @Nullable ObjectId fetch(Repository local, String ref) {
    return new GitTransport(local).fetchObjects(remote, Set.of(ref)).get(ref);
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
        .formatted(ref, remote, why.getMessage());
  }
}
