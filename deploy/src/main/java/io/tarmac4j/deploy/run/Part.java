package io.tarmac4j.deploy.run;

import java.util.Locale;

/** What a process can run. */
public enum Part {
  BROKER,
  ROUTER,
  MERGER,
  NOTIFIER;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
