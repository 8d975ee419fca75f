package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * What the failed builds have shown.
 *
 * @param groups each holds a bad change, and none holds another group; the smallest first
 */
record Suspects(List<List<Integer>> groups) {

  /** The trusted changes are left out of a group, unless it has no others. */
  static Suspects of(Backlog backlog, IntPredicate trusted) {
    var groups = new ArrayList<List<Integer>>();
    for (var failure : backlog.failures()) {
      var built = failure.changes().stream().filter(c -> !backlog.landing().contains(c)).toList();
      var doubted = built.stream().filter(c -> !trusted.test(c)).toList();
      // Changes that each passed elsewhere can still fail together.
      if (!built.isEmpty()) {
        groups.add(doubted.isEmpty() ? built : doubted);
      }
    }
    groups.sort(Comparator.comparingInt(List::size));
    var smallest = new ArrayList<List<Integer>>();
    for (var group : groups) {
      if (smallest.stream().noneMatch(new HashSet<>(group)::containsAll)) {
        smallest.add(group);
      }
    }
    return new Suspects(smallest);
  }

  /** The groups, partitioned so that no two parts share a change. */
  List<List<List<Integer>>> cases() {
    var cases = new ArrayList<List<List<Integer>>>();
    for (var group : groups) {
      var members = new HashSet<>(group);
      var joined = new ArrayList<List<Integer>>();
      for (var each = cases.iterator(); each.hasNext(); ) {
        var other = each.next();
        if (other.stream().anyMatch(known -> !Collections.disjoint(members, known))) {
          joined.addAll(other);
          each.remove();
        }
      }
      joined.add(group);
      joined.sort(Comparator.comparingInt(List::size));
      cases.add(joined);
    }
    return cases;
  }

  /** The failure rate, including the results that have no verdict yet. */
  double failureRate(Backlog backlog) {
    double good = backlog.changes().stream().filter(Backlog.Change::cleared).count();
    double bad = 0;
    var counted = new HashSet<Integer>();
    for (var group : groups) {
      if (Collections.disjoint(counted, group)) {
        counted.addAll(group);
        bad++;
        // On average half of a group comes before its first bad change.
        good += (group.size() - 1) / 2.0;
      }
    }
    var past = backlog.trackRecord();
    return new TrackRecord(past.good() + good, past.bad() + bad).failureRate();
  }
}
