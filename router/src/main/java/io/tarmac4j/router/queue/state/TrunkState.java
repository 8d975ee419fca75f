package io.tarmac4j.router.queue.state;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of trunk.
 *
 * @param green its latest trees that are known to pass
 * @param red its tree, if that is known to fail
 */
public record TrunkState(List<String> green, @Nullable Red red) {
  public static final TrunkState UNKNOWN = new TrunkState(List.of(), null);
  private static final int KEPT = 16;

  /**
   * A failing trunk.
   *
   * @param checks how often it has failed; 0 asks for a check at once
   * @param checkAt when to verify it again, since the queue is not told of pushes by hand
   * @param inputs the input ids of the named checks that fail on it
   */
  public record Red(
      String tree, String summary, int checks, Instant checkAt, @Nullable List<String> inputs) {
    /** Whether this tree or input id is known to fail. */
    public boolean covers(String treeOrInputId) {
      return tree.equals(treeOrInputId) || (inputs != null && inputs.contains(treeOrInputId));
    }
  }

  public TrunkState passing(String tree) {
    return new TrunkState(BoundedList.add(green, tree, KEPT), null);
  }

  public TrunkState with(@Nullable Red failing) {
    return new TrunkState(green, failing);
  }
}
