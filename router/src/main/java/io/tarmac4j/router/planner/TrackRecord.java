package io.tarmac4j.router.planner;

/**
 * How many of a target's recent changes passed and failed. Older verdicts weigh less.
 *
 * @param good the weight of changes that landed
 * @param bad the weight of changes that failed
 */
public record TrackRecord(double good, double bad) {
  public static final TrackRecord NONE = new TrackRecord(0, 0);

  /** The share of its weight that a verdict keeps when another comes. */
  private static final double FADE = 0.995;

  /** The prior: a new target starts with this failure rate, weighted as this many changes. */
  private static final double USUAL_RATE = 0.06;

  private static final double USUAL_WEIGHT = 12;

  /** The prior of {@link #clashRate}, and its weight. */
  private static final double USUAL_CLASH_RATE = 0.004;

  private static final double USUAL_CLASH_WEIGHT = 60;

  /** Any lower, and the planner's samples would miss a clash. */
  private static final double LOWEST_CLASH_RATE = 0.002;

  public TrackRecord landed() {
    return new TrackRecord(good * FADE + 1, bad * FADE);
  }

  public TrackRecord failed() {
    return new TrackRecord(good * FADE, bad * FADE + 1);
  }

  /** The chance that a change of which nothing is known is bad. */
  public double failureRate() {
    return (bad + USUAL_RATE * USUAL_WEIGHT) / (good + bad + USUAL_WEIGHT);
  }

  /** For a record of changes that were built again after a pass: the chance that one fails. */
  public double clashRate() {
    double rate = (bad + USUAL_CLASH_RATE * USUAL_CLASH_WEIGHT) / (good + bad + USUAL_CLASH_WEIGHT);
    return Math.max(LOWEST_CLASH_RATE, rate);
  }
}
