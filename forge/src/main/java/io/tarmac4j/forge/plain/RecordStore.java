package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgeException.Kind;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.messages.MalformedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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

  /** Each lost race is another's success, so this many means that something is wrong. */
  private static final int MOST_RACES = 100;

  private static final int MOST_REMEMBERED = 16;

  /** A listing: its proposals, and the refs whose records could not be read. */
  record Listing(List<Proposal> proposals, List<String> unreadable) {}

  private record State(String ref, ObjectId id) {}

  private final RecordRepository access;
  private volatile Map<State, Optional<Proposal>> lastListed = Map.of();

  /**
   * A landing reads its record many times. The ref is read anew each time; a commit cannot change.
   */
  private final Map<State, ProposalRecord> lastRead = new ConcurrentHashMap<>();

  RecordStore(RecordRepository access) {
    this.access = access;
  }

  /** Every proposal into a branch. Only records that changed since the last call are read. */
  Listing list(String target) {
    return access.with(
        session -> {
          var known = lastListed;
          var refs = session.fetch(Set.of(RecordRefs.prefix(target)));
          var listed = new HashMap<State, Optional<Proposal>>();
          var listing = new Listing(new ArrayList<>(), new ArrayList<>());
          try (var reader = session.repository().newObjectReader()) {
            for (var ref : refs.entrySet()) {
              var state = new State(ref.getKey(), ref.getValue());
              Optional<Proposal> proposal =
                  known.containsKey(state)
                      ? known.get(state)
                      : readOrWarn(session, reader, target, state);
              proposal.ifPresentOrElse(
                  listing.proposals()::add, () -> listing.unreadable().add(state.ref()));
              listed.put(state, proposal);
            }
          }
          lastListed = listed;
          return listing;
        });
  }

  /** The present record of a branch; a permanent fault if it cannot be read. */
  Optional<ProposalRecord> find(String target, String branch) {
    if (!Repository.isValidRefName(Constants.R_HEADS + branch)) {
      return Optional.empty();
    }
    String ref = RecordRefs.of(target, branch);
    return access.with(session -> read(session, target, ref, session.fetch(Set.of(ref)).get(ref)));
  }

  /**
   * Applies an edit to the present record, again and again until nobody else has changed it in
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
          for (int race = 1; race <= MOST_RACES; race++) {
            ObjectId present = session.fetch(Set.of(ref)).get(ref);
            var before = read(session, target, ref, present);
            var after = edit.apply(before);
            if (after.isEmpty() || after.equals(before)) {
              return before;
            }
            var commit =
                RecordCommits.write(session.repository(), after.get(), present, author, action);
            PushResult push =
                session.transport().push(new Branch(session.remote(), ref), present, commit);
            if (push instanceof PushResult.Pushed) {
              return after;
            } else if (push instanceof PushResult.Declined declined) {
              throw new ForgeException(
                  Kind.CREDENTIALS,
                  "%s declined the push of %s: %s"
                      .formatted(session.remote(), ref, declined.words()));
            }
            RecordRepository.pause(Math.min(20L * race, 500));
          }
          throw new ForgeException(
              Kind.TRANSIENT, "Others keep changing the proposal " + branch + ".");
        });
  }

  private static Optional<Proposal> readOrWarn(
      RecordRepository.Session session, ObjectReader reader, String target, State state)
      throws IOException {
    try {
      return Optional.of(read(reader, target, state).proposal());
    } catch (MalformedException e) {
      LOG.warn("{}", unreadable(session, state.ref(), e));
    }
    return Optional.empty();
  }

  private Optional<ProposalRecord> read(
      RecordRepository.Session session, String target, String ref, @Nullable ObjectId id)
      throws IOException {
    if (id == null) {
      return Optional.empty();
    }
    var state = new State(ref, id);
    ProposalRecord known = lastRead.get(state);
    if (known != null) {
      return Optional.of(known);
    }
    try (var reader = session.repository().newObjectReader()) {
      ProposalRecord record = read(reader, target, state);
      if (lastRead.size() >= MOST_REMEMBERED) {
        lastRead.clear();
      }
      lastRead.put(state, record);
      return Optional.of(record);
    } catch (MalformedException e) {
      throw new ForgeException(Kind.PERMANENT, unreadable(session, ref, e));
    }
  }

  private static ProposalRecord read(ObjectReader reader, String target, State state)
      throws IOException {
    var record = RecordCommits.read(reader, state.id());
    if (!RecordRefs.of(target, record.branch()).equals(state.ref())) {
      throw new MalformedException("it is the record of another branch");
    }
    return record;
  }

  private static String unreadable(RecordRepository.Session session, String ref, Exception why) {
    return "Cannot read the proposal at %s in %s: %s. To drop it, run: git push %2$s :%1$s"
        .formatted(ref, session.remote(), why.getMessage());
  }
}
