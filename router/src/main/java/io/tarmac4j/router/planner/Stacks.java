package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.List;

/** Builds as lists of changes, in which one stacks on another by starting with it. */
public final class Stacks {
  private Stacks() {}

  /** Whether {@code build} is {@code base}, or stacks on it. */
  public static boolean startsWith(List<Integer> build, List<Integer> base) {
    return build.size() >= base.size() && build.subList(0, base.size()).equals(base);
  }

  /** The build that adds {@code batch} to {@code base}. */
  public static List<Integer> stack(List<Integer> base, List<Integer> batch) {
    var build = new ArrayList<>(base);
    build.addAll(batch);
    return build;
  }

  /** The first change in the queue that is not already landing. */
  static int head(Backlog backlog) {
    int head = 0;
    while (backlog.landing().contains(head)) {
      head++;
    }
    return head;
  }
}
