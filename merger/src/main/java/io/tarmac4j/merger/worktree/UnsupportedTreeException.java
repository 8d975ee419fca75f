package io.tarmac4j.merger.worktree;

import io.tarmac4j.model.Finding;

/** A commit cannot be checked out completely, so no command may run on it. */
public final class UnsupportedTreeException extends Exception {
  private static final long serialVersionUID = 1;

  private final String explanation;

  UnsupportedTreeException(String summary, String explanation) {
    super(summary);
    this.explanation = explanation;
  }

  /** The reason. It leads to a skip, since the cause may be in trunk, not in the proposal. */
  public Finding finding() {
    String summary = String.valueOf(getMessage());
    return new Finding(summary, "Nothing was verified: " + summary + ".\n\n" + explanation);
  }
}
