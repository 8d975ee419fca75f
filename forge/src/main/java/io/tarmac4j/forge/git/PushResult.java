package io.tarmac4j.forge.git;

/** How a compare-and-swap push ended. A transport error is an exception instead. */
public sealed interface PushResult {
  /** The ref is at the commit. */
  record Pushed() implements PushResult {}

  /** The ref was no longer where it was expected, and was left alone. */
  record LostRace() implements PushResult {}

  /** The remote refused; {@code words} is its hook's output, or else git's reason. */
  record Declined(String words) implements PushResult {}
}
