package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;

import io.tarmac4j.forge.ForgeException;

/**
 * Launchpad's answer to a write. The caller checks it, because some refusals are harmless.
 *
 * @param status the HTTP status; 0 if the write was no longer wanted, and not sent
 */
public record WriteResult(int status, String message) {
  static final WriteResult NOT_SENT = new WriteResult(0, "");

  public boolean isRefused() {
    return status >= 300;
  }

  /** Launchpad uses 401 for a missing permission too. Bad credentials have been thrown earlier. */
  public boolean isForbidden() {
    return status == 401 || status == 403;
  }

  /** Fails if it was refused; {@code doing} completes "Launchpad refused to". */
  public void orFail(String doing) {
    orFail(doing, "");
  }

  public void orFail(String doing, String advice) {
    if (isRefused()) {
      String refusal = "Launchpad refused to %s (%s)".formatted(doing, message);
      throw new ForgeException(
          isTransient() ? TRANSIENT : PERMANENT,
          advice.isEmpty() ? refusal : refusal + ": " + advice);
    }
  }

  /** A 500 names its exception. These two are permanent refusals. */
  private boolean isTransient() {
    return status >= 500 && !message.matches("500 (UserNotBranchReviewer|AssertionError).*");
  }
}
