package io.tarmac4j.router.queue.view;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.FlakyTest;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.queue.state.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A queue as people see it.
 *
 * @param paused who paused it and why, if it is paused
 * @param trouble the outage or the failing trunk that holds it up
 * @param outage whether that trouble is an outage
 * @param privateTrouble whether that text may name a private proposal
 * @param drained whether nothing is building or can start
 * @param builds the jobs in flight, lowest in the stack first
 * @param entries the queued proposals, in order
 * @param verdicts the latest verdicts, newest first
 * @param typicalBuild how long recent builds took
 * @param flakyTests the most frequent first
 */
public record QueueView(
    String target,
    @Nullable String paused,
    @Nullable String trouble,
    boolean outage,
    boolean privateTrouble,
    boolean drained,
    List<Build> builds,
    List<Entry> entries,
    List<Verdict> verdicts,
    @Nullable Duration typicalBuild,
    List<FlakyTest> flakyTests) {

  /** The view of a queue that cannot be loaded. */
  public static QueueView stopped(String target, String reason) {
    return new QueueView(
        target, null, reason, true, false, true, List.of(), List.of(), List.of(), null, List.of());
  }

  public static QueueView of(QueueState state, QueueContext context) {
    return new QueueViewBuilder(state, context).view();
  }

  /**
   * A job in flight.
   *
   * @param kind "build", "land", "try" or "trunk"
   * @param proposals those that it adds
   * @param beneath the unlanded ones that it is stacked on
   * @param startedAt when a merger picked it up, if one has
   * @param stagedCommit the commit that an outside CI is testing, if any
   * @param checks that CI's checks which must pass
   */
  public record Build(
      String job,
      String kind,
      List<String> proposals,
      List<String> beneath,
      boolean isPrivate,
      @Nullable String merger,
      @Nullable Instant startedAt,
      @Nullable String stagedCommit,
      List<CommitCheck> checks) {}

  /**
   * A queued proposal.
   *
   * @param building whether a job in flight holds it
   * @param held whether it waits for something other than its turn
   * @param why what it is doing or waiting for, in a few words
   * @param estimate how long until it lands, if known
   */
  public record Entry(
      Candidate candidate,
      int priority,
      Instant queuedAt,
      boolean building,
      boolean held,
      String why,
      @Nullable Duration estimate) {}
}
