package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.queue.state.Candidate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a target's queue is told. */
public sealed interface Input {
  /**
   * Every Approved proposal, as the forge showed them.
   *
   * @param began when the poll began: it knows nothing of what was approved after that
   */
  record Polled(Instant began, List<Candidate> approved) implements Input {}

  /** A lander approved a proposal, by {@code land} or {@code retry}. */
  record Approved(Candidate candidate, @Nullable Integer priority, String requester)
      implements Input {}

  /** Someone asked for a try build. */
  record Try(Candidate candidate, String requester) implements Input {}

  /** Someone took a proposal out, with its try builds. */
  record Cancel(String proposal, String requester) implements Input {}

  /** Someone closed the target. */
  record Pause(String requester, @Nullable String reason) implements Input {}

  /** Someone opened it again. */
  record Resume(String requester) implements Input {}

  /** A merger picked a job up. */
  record Started(String job, String merger) implements Input {}

  /** A job ended. */
  record Finished(String job, Outcome outcome, Duration took) implements Input {}

  /** Time has passed, or the mergers have changed. */
  record Tick() implements Input {}

  /**
   * A single run begins, with the broker's job queues emptied: no job is running, and back-offs are
   * over. A landing that was in flight is sent again. Builds wait for the run's poll.
   */
  record RunStarted() implements Input {}
}
