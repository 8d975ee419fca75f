package io.tarmac4j.router.queue.state;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tarmac4j.model.messages.PassedBuild;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A job that is unsent or running, or a passed build that is waiting to land.
 *
 * @param tickets the entries in it that have not landed, in the order in which they are merged
 * @param validity whether its result still applies after the landings since it was sent
 * @param tree the tree that passed
 * @param pass what exactly passed; a merger pushes nothing without it
 * @param tryRequest for a try build, what was asked for
 * @param check the one named check that it runs, if checks run in jobs of their own
 */
public record ActiveJob(
    @JsonProperty("job") String id,
    Kind kind,
    List<Integer> tickets,
    @JsonProperty("footing") Validity validity,
    @Nullable String tree,
    @Nullable PassedBuild pass,
    @JsonProperty("trial") @Nullable TryRequest tryRequest,
    @JsonProperty("pickup") Assignment assignment,
    @Nullable String check) {

  /** A request for a try build. */
  public record TryRequest(Candidate candidate, String requester) {}

  /** What the job does. PASSED is a finished build; TRUNK is a build of trunk alone. */
  public enum Kind {
    BUILD,
    PASSED,
    LAND,
    TRY,
    TRUNK
  }

  /** How a build's result may be used. */
  public enum Validity {
    /** It contains everything that has landed since, so it can land too. */
    CURRENT,
    /** It has one entry, and only entries behind that one have landed. A failure still counts. */
    OVERTAKEN,
    /** It can neither land nor reject; it only informs the planner. */
    OUTDATED
  }

  public static ActiveJob unsent(
      String id, Kind kind, List<Integer> tickets, @Nullable TryRequest request) {
    return new ActiveJob(
        id, kind, tickets, Validity.CURRENT, null, null, request, Assignment.due(0), null);
  }

  public boolean current() {
    return validity == Validity.CURRENT;
  }

  public boolean is(Kind wanted) {
    return kind == wanted;
  }

  /** Whether it is a build of queued entries, running or passed. */
  public boolean isBuild() {
    return is(Kind.BUILD) || is(Kind.PASSED);
  }

  /** Whether it has been sent and has not ended. */
  public boolean isSent() {
    return !is(Kind.PASSED) && assignment.sentAt() != null;
  }

  /** Whether a merger has staged it, so that it holds no slot and waits for an outside CI. */
  public boolean awaitsCi() {
    return staging().build() != null;
  }

  public Staging staging() {
    return Objects.requireNonNullElse(assignment.staging(), Staging.NONE);
  }

  public ActiveJob with(Staging next) {
    return with(assignment.with(next));
  }

  public ActiveJob with(Assignment next) {
    return new ActiveJob(id, kind, tickets, validity, tree, pass, tryRequest, next, check);
  }

  public ActiveJob withCheck(@Nullable String name) {
    return new ActiveJob(id, kind, tickets, validity, tree, pass, tryRequest, assignment, name);
  }

  public ActiveJob withTickets(List<Integer> left) {
    return new ActiveJob(id, kind, left, validity, tree, pass, tryRequest, assignment, check);
  }

  /** Lowers the validity to {@code best}, unless it is lower already. */
  public ActiveJob downgradedTo(Validity best) {
    var lower = Collections.max(List.of(validity, best));
    return new ActiveJob(id, kind, tickets, lower, tree, pass, tryRequest, assignment, check);
  }

  public ActiveJob passedWith(String verified, @Nullable PassedBuild details) {
    return new ActiveJob(
        id, Kind.PASSED, tickets, validity, verified, details, tryRequest, assignment, check);
  }

  /** The job that pushes this passed build. */
  public ActiveJob toLanding(String newId) {
    return new ActiveJob(
        newId, Kind.LAND, tickets, Validity.CURRENT, tree, pass, null, Assignment.due(0), null);
  }

  /** The same work under a new id, not yet sent. */
  public ActiveJob again(String newId) {
    var unsent = Assignment.due(assignment.losses());
    return new ActiveJob(newId, kind, tickets, validity, tree, pass, tryRequest, unsent, check);
  }
}
