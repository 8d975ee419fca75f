package io.tarmac4j.deploy;

/** A command failed, with exit status 1. The message says why, and how to fix it. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CommandException(String message) {
    super(message);
  }

  public CommandException(String message, Throwable cause) {
    super(message, cause);
  }
}
