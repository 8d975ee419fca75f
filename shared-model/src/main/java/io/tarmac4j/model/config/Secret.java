package io.tarmac4j.model.config;

/** A password or a token, which does not show when printed. */
public record Secret(String reveal) {
  public static final String MASK = "***";

  @Override
  public String toString() {
    return MASK;
  }
}
