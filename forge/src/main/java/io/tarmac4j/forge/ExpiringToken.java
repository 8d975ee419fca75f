package io.tarmac4j.forge;

import io.tarmac4j.model.config.Secret;

/** A token that is replaced before it expires, which may happen in the middle of a job. */
public interface ExpiringToken {
  /** The present token, or a new one. It may throw {@link ForgeException}. */
  Secret get();

  /** Makes {@link #get} fetch a new token, if this refused one is still the present one. */
  void discard(Secret refused);
}
