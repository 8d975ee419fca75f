package io.tarmac4j.router.requests;

/** A request cannot be met, and asking again will not change that. The text is its reply. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  Refusal(String message) {
    super(message);
  }
}
