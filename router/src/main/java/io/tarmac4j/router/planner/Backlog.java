package io.tarmac4j.router.planner;

import java.util.List;

/**
 * The planner's input. A change is identified by its index in {@code changes}, and a build is the
 * list of changes that it merges into trunk, in order.
 *
 * @param changes what may be built, in queue order
 * @param landing the build that is being pushed, which all new builds stack on; often empty
 * @param builds those that are running, or have passed and wait their turn, oldest first
 * @param failures builds that failed and whose culprit is still among the changes
 * @param clashRate the chance that a cleared change fails together with one that its build lacked
 * @param batchSize the most changes that one build may add to what it stacks on
 * @param slots the most builds that may run at once
 * @param restarts whether a useful build may be cancelled for a better one
 * @param seed makes the plan repeatable
 */
public record Backlog(
    List<Change> changes,
    List<Integer> landing,
    List<Build> builds,
    List<Failure> failures,
    TrackRecord trackRecord,
    double clashRate,
    int batchSize,
    int slots,
    boolean restarts,
    long seed) {

  /** The prerequisite of a change that has none. */
  public static final int NONE = -1;

  /**
   * A queued change.
   *
   * @param prerequisite the change that must be merged before it, or {@link #NONE}
   * @param cleared it was in a build that passed
   * @param alone it must not share a build with anything that might not land
   * @param overdue it has been overtaken often enough
   */
  public record Change(
      int prerequisite, int priority, boolean cleared, boolean alone, boolean overdue) {}

  /**
   * A build under way.
   *
   * @param current trunk has not moved from under it, so it can land if it passes
   * @param remaining the share of its time that is still to come, from 0 to 1
   */
  public record Build(List<Integer> changes, boolean current, boolean passed, double remaining) {}

  /**
   * A build that failed.
   *
   * @param current to run it again would be to test the same tree
   */
  public record Failure(List<Integer> changes, boolean current) {}
}
