package io.tarmac4j.merger.worktree;

import io.tarmac4j.model.Finding;

/** A commit cannot be given a whole work tree, so no command may judge it. */
public final class UnsupportedTreeException extends Exception {
  private static final long serialVersionUID = 1;

  private final String explanation;

  UnsupportedTreeException(String summary, String explanation) {
    super(summary);
    this.explanation = explanation;
  }

  /** The reason, for a skip: the cause may as well lie in trunk as in the proposal. */
  public Finding finding() {
    String summary = String.valueOf(getMessage());
    return new Finding(summary, "Nothing was verified: " + summary + ".\n\n" + explanation);
  }
}
