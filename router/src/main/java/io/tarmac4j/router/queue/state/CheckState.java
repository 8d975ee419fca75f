package io.tarmac4j.router.queue.state;

import java.util.List;

/**
 * What is known of a target's named checks. The router learns it from results, since trunk's own
 * tarmac.conf may define them.
 *
 * @param rules the digest of the rules that the last result had
 * @param separate whether each check runs in a job of its own
 * @param passed the latest input ids that passed, oldest first
 */
public record CheckState(String rules, boolean separate, List<String> passed) {
  private static final int KEPT = 512;

  public CheckState remembering(List<String> inputIds) {
    List<String> all = passed;
    for (String id : inputIds) {
      all = all.contains(id) ? all : BoundedList.add(all, id, KEPT);
    }
    return new CheckState(rules, separate, all);
  }

  public CheckState forgetting() {
    return new CheckState(rules, separate, List.of());
  }
}
