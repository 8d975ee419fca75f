package io.tarmac4j.forge.git;

/** The {@code git} program is missing or too old, failed, ran out of time or was interrupted. */
public final class GitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public GitException(String message) {
    super(message);
  }

  public GitException(String message, Throwable cause) {
    super(message, cause);
  }
}
