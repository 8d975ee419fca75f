package io.tarmac4j.router.queue.state;

import io.tarmac4j.model.messages.PassedBuild;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job that is wanted, or a build that has passed and waits its turn to land.
 *
 * @param tickets the entries in it that have not landed, in the order in which they are merged
 * @param footing what the landings since it was sent have left of its worth
 * @param tree the tree that passed
 * @param pass what exactly passed; a merger pushes nothing without it
 * @param trial for a try build, what was asked for
 */
public record ActiveJob(
    String job,
    Kind kind,
    List<Integer> tickets,
    Footing footing,
    @Nullable String tree,
    @Nullable PassedBuild pass,
    @Nullable TryRequest trial,
    Assignment pickup) {

  /** A request for a try build. */
  public record TryRequest(Candidate candidate, String requester) {}

  /** What a flight is for. */
  public enum Kind {
    BUILD,
    PASSED,
    LAND,
    TRY,
    TRUNK
  }

  /** What a build's result is good for. */
  public enum Footing {
    /** All that has landed lay beneath it, so it can land too. */
    CURRENT,
    /** It holds one entry, which only later ones have overtaken, so a failure still counts. */
    OVERTAKEN,
    /** It only hints at which entries are bad. */
    OUTDATED
  }

  public boolean current() {
    return footing == Footing.CURRENT;
  }

  public boolean is(Kind wanted) {
    return kind == wanted;
  }

  /** Whether it is a build of queued entries, running or passed. */
  public boolean isBuild() {
    return is(Kind.BUILD) || is(Kind.PASSED);
  }

  /** Whether a merger has it, or will. */
  public boolean isOut() {
    return !is(Kind.PASSED) && pickup.sentAt() != null;
  }

  public ActiveJob with(Assignment next) {
    return new ActiveJob(job, kind, tickets, footing, tree, pass, trial, next);
  }

  public ActiveJob holding(List<Integer> left) {
    return new ActiveJob(job, kind, left, footing, tree, pass, trial, pickup);
  }

  /** With no better a footing than this. */
  public ActiveJob atBest(Footing best) {
    return new ActiveJob(
        job, kind, tickets, Collections.max(List.of(footing, best)), tree, pass, trial, pickup);
  }

  public ActiveJob passedWith(String verified, @Nullable PassedBuild details) {
    return new ActiveJob(job, Kind.PASSED, tickets, footing, verified, details, trial, pickup);
  }

  /** The job that pushes this passed build. */
  public ActiveJob toLanding(String id) {
    return new ActiveJob(
        id, Kind.LAND, tickets, Footing.CURRENT, tree, pass, null, Assignment.due(0));
  }

  /** The same work under a new id, not yet sent. */
  public ActiveJob again(String id) {
    return new ActiveJob(
        id, kind, tickets, footing, tree, pass, trial, Assignment.due(pickup.losses()));
  }
}
