package io.tarmac4j.forge.git;

/** How a compare-and-swap push ended. A fault is thrown instead. */
public sealed interface PushResult {
  /** The ref is at the commit. */
  record Pushed() implements PushResult {}

  /** The ref was no longer where it was expected, and was left alone. */
  record LostRace() implements PushResult {}

  /** The remote would not have it; {@code words} are its hook's, or else its own. */
  record Declined(String words) implements PushResult {}
}
