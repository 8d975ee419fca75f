package io.tarmac4j.router.queue;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job that is wanted, or a build that has passed and waits its turn to land.
 *
 * @param tickets the entries in it that have not landed, in the order in which they are merged
 * @param footing what the landings since it was sent have left of its worth
 * @param tree the tree that passed
 * @param trial for a try build, what was asked for
 */
public record Flight(
    String job,
    Kind kind,
    List<Integer> tickets,
    Footing footing,
    @Nullable String tree,
    Input.@Nullable Try trial,
    Pickup pickup) {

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

  boolean current() {
    return footing == Footing.CURRENT;
  }

  boolean is(Kind wanted) {
    return kind == wanted;
  }

  /** Whether it is a build of queued entries, running or passed. */
  boolean isBuild() {
    return is(Kind.BUILD) || is(Kind.PASSED);
  }

  /** Whether a merger has it, or will. */
  boolean isOut() {
    return !is(Kind.PASSED) && pickup.sentAt() != null;
  }

  Flight with(Pickup next) {
    return new Flight(job, kind, tickets, footing, tree, trial, next);
  }

  Flight holding(List<Integer> left) {
    return new Flight(job, kind, left, footing, tree, trial, pickup);
  }

  /** With no better a footing than this. */
  Flight atBest(Footing best) {
    return new Flight(
        job, kind, tickets, Collections.max(List.of(footing, best)), tree, trial, pickup);
  }

  Flight passedWith(String verified) {
    return new Flight(job, Kind.PASSED, tickets, footing, verified, trial, pickup);
  }

  /** The same work under a new id, not yet sent. */
  Flight again(String id) {
    return new Flight(id, kind, tickets, footing, tree, trial, Pickup.due(pickup.losses()));
  }
}
