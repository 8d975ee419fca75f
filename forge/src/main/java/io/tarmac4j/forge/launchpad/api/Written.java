package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;

import io.tarmac4j.forge.ForgeException;

/**
 * Launchpad's answer to a write, for the caller to judge: some refusals are as good as success.
 *
 * @param status the HTTP status; 0 if the write was no longer wanted, and not sent
 */
public record Written(int status, String words) {
  static final Written UNWANTED = new Written(0, "");

  public boolean isRefused() {
    return status >= 300;
  }

  /** Launchpad says 401 for a missing permission; bad credentials never get this far. */
  public boolean isForbidden() {
    return status == 401 || status == 403;
  }

  /** Fails if it was refused; {@code doing} completes "Launchpad refused to". */
  public void orFail(String doing) {
    orFail(doing, "");
  }

  public void orFail(String doing, String advice) {
    if (isRefused()) {
      throw new ForgeException(
          mayPass() ? TRANSIENT : PERMANENT,
          "Launchpad refused to "
              + doing
              + " ("
              + words
              + ")"
              + (advice.isEmpty() ? "" : ": " + advice));
    }
  }

  /** A 500 names its exception, and some of those are in truth refusals that never mend. */
  private boolean mayPass() {
    return status >= 500 && !words.matches("500 (UserNotBranchReviewer|AssertionError).*");
  }
}
