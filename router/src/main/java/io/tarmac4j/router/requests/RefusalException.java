package io.tarmac4j.router.requests;

/** A request cannot be met, and asking again will not change that. The text is its reply. */
final class RefusalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  RefusalException(String message) {
    super(message);
  }
}
