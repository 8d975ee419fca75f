package io.tarmac4j.model.config;

import java.util.Locale;

/** How a proposal becomes commits of trunk. */
public enum MergeMethod {
  MERGE,
  SQUASH,
  REBASE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
