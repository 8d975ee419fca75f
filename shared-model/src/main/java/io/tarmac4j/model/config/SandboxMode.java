package io.tarmac4j.model.config;

import java.util.Locale;

/** Whether commands run in a sandbox. */
public enum SandboxMode {
  AUTO,
  BUBBLEWRAP,
  NONE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
