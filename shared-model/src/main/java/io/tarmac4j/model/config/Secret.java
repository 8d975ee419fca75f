package io.tarmac4j.model.config;

/**
 * A password or a token, which does not show when printed.
 *
 * @param reveal the text itself
 */
public record Secret(String reveal) {
  /** What stands in for a secret. */
  public static final String MASK = "***";

  @Override
  public String toString() {
    return MASK;
  }
}
