package io.tarmac4j.model.plugin;

import java.util.Objects;

/** A plugin's decision on a proposal. */
public sealed interface Decision {
  static Decision pass() {
    return new Pass();
  }

  static Decision reject(String summary, String comment) {
    return new Reject(summary, comment);
  }

  static Decision skip(String reason) {
    return new Skip(reason);
  }

  /** No objection. */
  record Pass() implements Decision {}

  /**
   * It must not land.
   *
   * @param summary one line, for chat and status
   * @param comment the full explanation, posted on the proposal
   */
  record Reject(String summary, String comment) implements Decision {
    public Reject {
      Objects.requireNonNull(summary, "summary");
      Objects.requireNonNull(comment, "comment");
    }
  }

  /** Not now: the proposal stays approved and is tried again later. */
  record Skip(String reason) implements Decision {
    public Skip {
      Objects.requireNonNull(reason, "reason");
    }
  }
}
