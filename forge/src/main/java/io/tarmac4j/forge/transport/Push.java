package io.tarmac4j.forge.transport;

/** How a compare-and-swap push ended. A fault is thrown instead. */
public sealed interface Push {
  /** The ref is at the commit. */
  record Pushed() implements Push {}

  /** The ref was no longer where it was expected, and was left alone. */
  record LostRace() implements Push {}

  /** The remote would not have it; {@code words} are its hook's, or else its own. */
  record Declined(String words) implements Push {}
}
