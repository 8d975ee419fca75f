package io.tarmac4j.router.queue;

/**
 * The work since a queue last drained.
 *
 * @param landed how many proposals the bot has landed
 * @param judged whether any proposal has landed, or been rejected or skipped
 * @param stale how many jobs in a row have found trunk moved
 * @param warned whether the present stall has been announced
 * @param run how far a single run has got
 */
public record Shift(int landed, boolean judged, int stale, boolean warned, Stage run) {
  static final Shift IDLE = new Shift(0, false, 0, false, Stage.POLLED);

  /** The stages of a single run. */
  public enum Stage {
    STARTED,
    POLLED,
    LANDED_ONE
  }

  Shift judging() {
    return new Shift(landed, true, 0, warned, run);
  }

  Shift landing() {
    return new Shift(landed + 1, true, 0, warned, run);
  }

  Shift staleOnceMore() {
    return new Shift(landed, judged, stale + 1, warned, run);
  }

  Shift warning(boolean given) {
    return new Shift(landed, judged, stale, given, run);
  }

  Shift at(Stage stage) {
    return new Shift(landed, judged, stale, warned, stage);
  }

  Shift drained() {
    return new Shift(0, false, 0, warned, run);
  }
}
