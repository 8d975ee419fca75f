package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a job ended. The merger reports the facts, and the router decides what they mean. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "outcome")
public sealed interface Outcome {
  <R> R accept(Visitor<R> visitor);

  /** Has a method for each kind of outcome, so that the compiler finds a missing case. */
  interface Visitor<R> {
    R passed(Passed outcome);

    R staged(Staged outcome);

    R failed(Failed outcome);

    R skipped(Skipped outcome);

    R refused(Refused outcome);

    R withdrawn(Withdrawn outcome);

    R landed(Landed outcome);

    R declined(Declined outcome);

    R stale(Stale outcome);

    R outage(Outage outcome);

    R stopped(Stopped outcome);

    R previewed(Previewed outcome);
  }

  /**
   * The stack's tree passed.
   *
   * @param pass what {@link Job.Land} needs; null for a try, and from an older merger
   */
  record Passed(Stack stack, @Nullable PassedBuild pass) implements Outcome {
    public Passed(Stack stack) {
      this(stack, null);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.passed(this);
    }
  }

  /**
   * The commands passed, and the tree is on a staging branch. The router waits for the outside CI.
   *
   * @param passed the outcome if the CI passes too
   * @param ref the full name of the branch
   */
  record Staged(Passed passed, String ref, String commit) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.staged(this);
    }
  }

  /** The verify command failed or timed out on the stack's tree. */
  record Failed(Stack stack, Finding finding) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.failed(this);
    }
  }

  /** A set-up command or a pre_merge plugin failed, so nothing was verified. */
  record Skipped(Stack stack, Finding finding) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.skipped(this);
    }
  }

  /**
   * One proposal could not be merged or did not pass a gate; those after it were not looked at.
   *
   * @param beneath the unlanded proposals that may be the cause, as in a conflict; empty if there
   *     were none, or if they cannot matter, as with votes
   * @param skip whether to try again later instead of rejecting
   */
  record Refused(String proposal, List<String> beneath, Finding finding, boolean skip)
      implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.refused(this);
    }
  }

  /**
   * The proposal is no longer as it was queued (approval, message or prerequisite), and has not
   * landed.
   */
  record Withdrawn(String proposal, String reason) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.withdrawn(this);
    }
  }

  /** All of the job's changes are in trunk. The landings are in the job's order. */
  record Landed(List<Landing> landings) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.landed(this);
    }
  }

  /** The remote's hook declined the push. */
  record Declined(Finding finding) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.declined(this);
    }
  }

  /**
   * The build must be repeated: trunk, the rules or a proposal's text changed since it began.
   *
   * @param failure how the build failed, if it did; still useful if it was the bot that moved trunk
   */
  record Stale(String reason, @Nullable Failed failure) implements Outcome {
    public Stale(String reason) {
      this(reason, null);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.stale(this);
    }
  }

  /** The forge, the remote or the merger failed, or the configs differ. No proposal is to blame. */
  record Outage(String reason) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.outage(this);
    }
  }

  /** The job was cancelled, or handed back by a merger that is shutting down. */
  record Stopped() implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.stopped(this);
    }
  }

  /**
   * Previews were made.
   *
   * @param previews the ones that differ from those known
   * @param open every proposal that is open now
   */
  record Previewed(List<Preview> previews, List<Proposal> open) implements Outcome {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.previewed(this);
    }
  }
}
