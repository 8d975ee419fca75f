package io.tarmac4j.model.plugin;

import java.util.Locale;

/** The points at which plugins run. */
public enum Hook {
  PRE_MERGE,
  PRE_COMMIT,
  POST_COMMIT,
  POST_MERGE;

  /** The name that users know, such as {@code pre_commit}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
