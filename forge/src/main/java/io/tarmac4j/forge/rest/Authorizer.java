package io.tarmac4j.forge.rest;

/** Adds the bot's credentials to requests. */
@FunctionalInterface
public interface Authorizer {
  /** Called for each attempt, so a token may change between them. */
  RestRequest authorize(RestRequest request);

  /**
   * Handles a 401, by renewing the credentials or by throwing an error that says how to.
   *
   * @return whether to send the request once more; if not, the caller gets the 401
   */
  default boolean renew(RestResponse unauthorized) {
    return false;
  }

  /**
   * Called for a 401 that stays, and before a 403 or a 404 is thrown. It may throw a better error.
   */
  default void refused(RestResponse response) {}
}
