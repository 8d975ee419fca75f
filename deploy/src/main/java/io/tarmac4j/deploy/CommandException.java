package io.tarmac4j.deploy;

/** Something could not be done. The message says what, and how to mend it; the exit status is 1. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CommandException(String message) {
    super(message);
  }

  public CommandException(String message, Throwable cause) {
    super(message, cause);
  }
}
