package io.tarmac4j.model.config;

/** The configuration is wrong. The message says where, and what to fix. */
public final class ConfigException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ConfigException(String message) {
    super(message);
  }
}
