package io.tarmac4j.model.plugin.host;

/** A plugin did not finish its work after a landing, and should be tried again. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1;

  PluginException(String message) {
    super(message);
  }
}
