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
}
