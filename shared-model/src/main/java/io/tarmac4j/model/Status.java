package io.tarmac4j.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/** A proposal's status. The names are the same on every forge. */
public enum Status {
  WORK_IN_PROGRESS("Work in progress"),
  NEEDS_REVIEW("Needs review"),
  APPROVED("Approved"),
  REJECTED("Rejected"),
  MERGED("Merged"),
  SUPERSEDED("Superseded");

  private final String label;

  Status(String label) {
    this.label = label;
  }

  /** Reads a status in any letter case, or throws an IllegalArgumentException listing them. */
  @JsonCreator
  public static Status parse(String text) {
    return Choices.parse(values(), text);
  }

  /** Whether the proposal can still land. */
  public boolean isOpen() {
    return this == WORK_IN_PROGRESS || this == NEEDS_REVIEW || this == APPROVED;
  }

  @JsonValue
  @Override
  public String toString() {
    return label;
  }
}
