package io.tarmac4j.model.messages;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a job ended. A merger says what it saw; only the router turns that into a verdict. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "outcome")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Outcome.Passed.class, name = "passed"),
  @JsonSubTypes.Type(value = Outcome.Failed.class, name = "failed"),
  @JsonSubTypes.Type(value = Outcome.Skipped.class, name = "skipped"),
  @JsonSubTypes.Type(value = Outcome.Refused.class, name = "refused"),
  @JsonSubTypes.Type(value = Outcome.Withdrawn.class, name = "withdrawn"),
  @JsonSubTypes.Type(value = Outcome.Landed.class, name = "landed"),
  @JsonSubTypes.Type(value = Outcome.Declined.class, name = "declined"),
  @JsonSubTypes.Type(value = Outcome.Stale.class, name = "stale"),
  @JsonSubTypes.Type(value = Outcome.Outage.class, name = "outage"),
  @JsonSubTypes.Type(value = Outcome.Stopped.class, name = "stopped"),
  @JsonSubTypes.Type(value = Outcome.Previewed.class, name = "previewed")
})
public sealed interface Outcome {
  /** The commands passed on the stack's tree. */
  record Passed(Stack stack) implements Outcome {}

  /** The verify command failed or timed out on the stack's tree. */
  record Failed(Stack stack, Finding finding) implements Outcome {}

  /** Nothing was verified and nobody can be named: a set-up command or a pre_merge hook failed. */
  record Skipped(Stack stack, Finding finding) implements Outcome {}

  /**
   * One proposal could not be merged or did not pass a gate; those after it were not looked at.
   *
   * @param beneath the unlanded proposals that may be the cause, as of a conflict; empty if there
   *     were none, or if the finding holds whatever lies beneath, as with votes
   * @param skip whether to try again later instead of rejecting
   */
  record Refused(String proposal, List<String> beneath, Finding finding, boolean skip)
      implements Outcome {}

  /** The approval that was queued no longer stands, and trunk does not hold the change. */
  record Withdrawn(String proposal, String reason) implements Outcome {}

  /** Trunk holds these changes: all of the job's, in its order. */
  record Landed(List<Landing> landings) implements Outcome {}

  /** The remote's hook declined the push. */
  record Declined(Finding finding) implements Outcome {}

  /**
   * Trunk moved to something else than the job assumed.
   *
   * @param failure how a build had failed, which still tells something if the bot moved trunk
   */
  record Stale(String reason, @Nullable Failed failure) implements Outcome {
    public Stale(String reason) {
      this(reason, null);
    }
  }

  /** The forge, the remote or the merger's own disk failed. No proposal is to blame. */
  record Outage(String reason) implements Outcome {}

  /** The job was cancelled, or handed back by a merger that is shutting down. */
  record Stopped() implements Outcome {}

  /**
   * Previews were made.
   *
   * @param previews the ones that differ from those known
   * @param open every proposal that is open now
   */
  record Previewed(List<Preview> previews, List<Proposal> open) implements Outcome {}
}
