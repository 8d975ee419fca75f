package io.tarmac4j.router.queue.state;

import io.tarmac4j.model.Change;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A queued approval.
 *
 * @param ticket its number, by which jobs and failures refer to it
 * @param heardAt when the approval was last confirmed; a poll that began earlier cannot change it
 * @param note why it was last postponed
 * @param notBefore when its back-off ends
 * @param cancelledBy who cancelled it during its push; this takes effect if the push fails
 * @param checks the named checks that it touches; null until a merger has told
 * @param setback why it was last overtaken, or lost a build that had passed
 */
public record QueueEntry(
    int ticket,
    Candidate candidate,
    int priority,
    Instant queuedAt,
    Instant heardAt,
    Map<Mark, Integer> marks,
    @Nullable String note,
    @Nullable Instant notBefore,
    @Nullable String cancelledBy,
    @Nullable List<String> checks,
    @Nullable String setback) {
  public QueueEntry(
      int ticket, Candidate candidate, int priority, Instant queuedAt, Instant heardAt) {
    this(ticket, candidate, priority, queuedAt, heardAt, Map.of(), null, null, null, null, null);
  }

  public Change change() {
    return candidate.change();
  }

  public String proposal() {
    return change().proposal();
  }

  public int count(Mark mark) {
    return marks.getOrDefault(mark, 0);
  }

  public boolean has(Mark mark) {
    return marks.containsKey(mark);
  }

  /** Adds 1 to a mark's count. */
  public QueueEntry plus(Mark mark) {
    var more = new TreeMap<>(marks);
    more.merge(mark, 1, Integer::sum);
    return marked(more);
  }

  public QueueEntry without(Mark... gone) {
    var fewer = new TreeMap<>(marks);
    List.of(gone).forEach(fewer::remove);
    return marked(fewer);
  }

  public QueueEntry waiting(@Nullable String why, @Nullable Instant until) {
    return new QueueEntry(
        ticket,
        candidate,
        priority,
        queuedAt,
        heardAt,
        marks,
        why,
        until,
        cancelledBy,
        checks,
        setback);
  }

  public QueueEntry withCandidate(Candidate fresh) {
    return new QueueEntry(
        ticket,
        fresh.askedBy(candidate.askers()),
        priority,
        queuedAt,
        heardAt,
        marks,
        note,
        notBefore,
        cancelledBy,
        checks,
        setback);
  }

  /** Approving again ends a back-off and undoes a pending cancellation. */
  public QueueEntry reapproved(int rank, Instant at) {
    return new QueueEntry(
        ticket, candidate, rank, queuedAt, at, marks, note, null, null, checks, setback);
  }

  public QueueEntry withPriority(int rank) {
    return new QueueEntry(
        ticket,
        candidate,
        rank,
        queuedAt,
        heardAt,
        marks,
        note,
        notBefore,
        cancelledBy,
        checks,
        setback);
  }

  public QueueEntry cancelled(String requester) {
    return new QueueEntry(
        ticket, candidate, priority, queuedAt, heardAt, marks, note, notBefore, requester, checks,
        setback);
  }

  public QueueEntry touching(@Nullable List<String> names) {
    return new QueueEntry(
        ticket,
        candidate,
        priority,
        queuedAt,
        heardAt,
        marks,
        note,
        notBefore,
        cancelledBy,
        names,
        setback);
  }

  public QueueEntry withSetback(String why) {
    return new QueueEntry(
        ticket,
        candidate,
        priority,
        queuedAt,
        heardAt,
        marks,
        note,
        notBefore,
        cancelledBy,
        checks,
        why);
  }

  /** Whether it must not share a build with anything that might not land. */
  public boolean isSolitary() {
    return has(Mark.ALONE) || has(Mark.ISOLATED) || has(Mark.UNREACHABLE);
  }

  private QueueEntry marked(Map<Mark, Integer> all) {
    var fixed = Collections.unmodifiableMap(all);
    return new QueueEntry(
        ticket,
        candidate,
        priority,
        queuedAt,
        heardAt,
        fixed,
        note,
        notBefore,
        cancelledBy,
        checks,
        setback);
  }
}
