package io.tarmac4j.router.store;

/** The database cannot be used. The message contains no secret. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StoreException(String message) {
    super(message);
  }
}
