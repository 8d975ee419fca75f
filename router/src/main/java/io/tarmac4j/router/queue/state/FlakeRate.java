package io.tarmac4j.router.queue.state;

/**
 * How often a target's builds have lately failed for no reason, and the reruns that this calls for.
 *
 * @param flakes the failures that a pass contradicted; older ones weigh less
 * @param results the passes and rejections, weighted in the same way
 * @param unchecked the rejections since the last one that followed a rerun
 */
public record FlakeRate(double flakes, double results, int unchecked) {
  /** Little is known of a new target, so it has reruns for about its first 30 results. */
  public static final FlakeRate UNKNOWN = new FlakeRate(0.04, 1, 0);

  private static final double DECAY = 0.99;

  /** The chance of rejecting a good change that is put up with. */
  private static final double RISK = 0.001;

  private static final int MAX_RERUNS = 5;

  /** Without any rerun, a target that builds one by one would never see that flakes have begun. */
  private static final int SAMPLE_EVERY = 6;

  public FlakeRate after(boolean flake) {
    return new FlakeRate(flakes * DECAY + (flake ? 1 : 0), results * DECAY + 1, unchecked);
  }

  public FlakeRate afterRejection(boolean wasRerun) {
    return new FlakeRate(flakes * DECAY, results * DECAY + 1, wasRerun ? 0 : unchecked + 1);
  }

  /** The reruns that the next rejection needs. */
  public int reruns() {
    int reruns = 0;
    while (reruns < MAX_RERUNS && Math.pow(flakes / results, reruns + 1) > RISK) {
      reruns++;
    }
    return Math.max(reruns, unchecked + 1 >= SAMPLE_EVERY ? 1 : 0);
  }
}
