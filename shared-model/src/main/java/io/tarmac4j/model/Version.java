package io.tarmac4j.model;

import java.util.Objects;

/** The release that is running. */
public final class Version {
  private Version() {}

  /** The version in the jar's manifest, or "development" when run from loose classes. */
  public static String number() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "development");
  }
}
