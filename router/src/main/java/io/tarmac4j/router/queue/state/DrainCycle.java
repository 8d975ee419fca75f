package io.tarmac4j.router.queue.state;

/**
 * The work since a queue last drained.
 *
 * @param landed how many proposals the bot has landed
 * @param judged whether any proposal has landed, or been rejected or skipped
 * @param stale how many jobs in a row have found trunk moved
 * @param warned whether the present stall has been announced
 * @param run how far {@code tarmac merge} has got
 */
public record DrainCycle(int landed, boolean judged, int stale, boolean warned, Stage run) {
  public static final DrainCycle IDLE = new DrainCycle(0, false, 0, false, Stage.POLLED);

  /** The stages of {@code tarmac merge}. */
  public enum Stage {
    STARTED,
    POLLED,
    LANDED_ONE
  }

  public DrainCycle withVerdict() {
    return new DrainCycle(landed, true, 0, warned, run);
  }

  public DrainCycle landing() {
    return new DrainCycle(landed + 1, true, 0, warned, run);
  }

  public DrainCycle withStaleResult() {
    return new DrainCycle(landed, judged, stale + 1, warned, run);
  }

  public DrainCycle warning(boolean given) {
    return new DrainCycle(landed, judged, stale, given, run);
  }

  public DrainCycle at(Stage stage) {
    return new DrainCycle(landed, judged, stale, warned, stage);
  }

  public DrainCycle drained() {
    return new DrainCycle(0, false, 0, warned, run);
  }
}
