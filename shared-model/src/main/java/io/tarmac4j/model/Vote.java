package io.tarmac4j.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A trusted reviewer's latest vote.
 *
 * @param reviewer who voted, or the person or team whose review is pending
 * @param commit the commit that they voted on, if the forge records it
 * @param time when they voted, if the forge records it
 */
public record Vote(Person reviewer, Kind kind, @Nullable String commit, @Nullable Instant time) {
  public Vote(Person reviewer, Kind kind, @Nullable String commit) {
    this(reviewer, kind, commit, null);
  }

  public Vote(Person reviewer, Kind kind) {
    this(reviewer, kind, null);
  }

  /** The votes, and {@code Pending} for a review that was asked for and not yet given. */
  public enum Kind {
    APPROVE("Approve"),
    NEEDS_FIXING("Needs Fixing"),
    NEEDS_INFORMATION("Needs Information"),
    ABSTAIN("Abstain"),
    DISAPPROVE("Disapprove"),
    NEEDS_RESUBMITTING("Needs Resubmitting"),
    PENDING("Pending");

    private final String label;

    Kind(String label) {
      this.label = label;
    }

    /** Reads a vote in any letter case, or throws an IllegalArgumentException listing them. */
    @JsonCreator
    public static Kind parse(String text) {
      // Old voting criteria use this earlier name.
      return text.strip().equalsIgnoreCase("Resubmit")
          ? NEEDS_RESUBMITTING
          : Choices.parse(values(), text);
    }

    @JsonValue
    @Override
    public String toString() {
      return label;
    }
  }
}
