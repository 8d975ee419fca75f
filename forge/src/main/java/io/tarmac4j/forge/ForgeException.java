package io.tarmac4j.forge;

import org.jspecify.annotations.Nullable;

/** A forge or a remote did not do what was asked. The message is fit to show, and has no secret. */
public final class ForgeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether asking again can help. */
  public enum Kind {
    /** An outage: a time-out, a 503, a refused connection. */
    TRANSIENT,
    /** The bot's login is missing or refused. It lasts until the operator fixes it. */
    CREDENTIALS,
    /** This very request will never work, though others may. */
    PERMANENT
  }

  private final Kind kind;

  public ForgeException(Kind kind, String message) {
    this(kind, message, null);
  }

  public ForgeException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public static ForgeException permanent(String message) {
    return new ForgeException(Kind.PERMANENT, message);
  }

  public static ForgeException temporary(String message) {
    return new ForgeException(Kind.TRANSIENT, message);
  }

  public static boolean isTransient(Exception fault) {
    return fault instanceof ForgeException e && e.kind == Kind.TRANSIENT;
  }

  public Kind kind() {
    return kind;
  }
}
