package io.tarmac4j.deploy;

/** Something could not be done. The message says what, and how to mend it; the exit status is 1. */
public final class Trouble extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Trouble(String message) {
    super(message);
  }

  public Trouble(String message, Throwable cause) {
    super(message, cause);
  }
}
