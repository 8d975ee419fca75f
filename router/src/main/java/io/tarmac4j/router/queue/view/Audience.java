package io.tarmac4j.router.queue.view;

/** Who is looking. */
public enum Audience {
  /** Most of chat, and readers without the token: they see no private proposal. */
  PUBLIC,
  /** Those with the token or a login to the broker, and a private repository's own channels. */
  TRUSTED;

  public boolean sees(boolean isPrivate) {
    return this == TRUSTED || !isPrivate;
  }
}
