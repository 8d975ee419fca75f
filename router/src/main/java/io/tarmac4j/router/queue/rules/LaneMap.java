package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The lanes of a queue at one moment, and which entries each may build. */
final class LaneMap {
  final QueueTransaction queue;
  final QueueOrder order;
  final Map<String, Lane> byCheck = new LinkedHashMap<>();

  private final Lanes lanes;
  private final Map<Integer, Set<String>> suspectedIn = new HashMap<>();
  private final Set<Integer> dueAlone = new LinkedHashSet<>();

  LaneMap(QueueTransaction queue, QueueOrder order) {
    this.queue = queue;
    this.order = order;
    lanes = new Lanes(queue);
    queue.failures.forEach(this::suspect);
    var landing = queue.landing();
    var seen = new HashSet<String>();
    var unblocked = new HashSet<>(landing);
    var open = new LinkedHashMap<String, List<Integer>>();
    for (var entry : order.ready()) {
      int ticket = entry.ticket();
      var checks = lanes.checksOf(ticket);
      var prerequisite = order.prerequisite(entry);
      boolean waitsAlone = entry.isSolitary() && !landing.contains(ticket);
      boolean overdue =
          entry.count(Mark.OVERTAKEN) >= BuildSelector.OVERDUE && !landing.contains(ticket);
      if ((waitsAlone || overdue)
          && prerequisite == null
          && !checks.isEmpty()
          && Collections.disjoint(seen, checks)) {
        dueAlone.add(ticket);
        waitsAlone = false;
      }
      seen.addAll(checks);
      if (checks.isEmpty()
          || waitsAlone
          || (prerequisite != null && !unblocked.contains(prerequisite))) {
        continue;
      }
      // A suspect is built only where it failed, until it has passed there.
      var where = suspectedIn.get(ticket);
      for (String check : where == null || landing.contains(ticket) ? checks : where) {
        open.computeIfAbsent(check, name -> new ArrayList<>()).add(ticket);
      }
      if (where == null) {
        unblocked.add(ticket);
      }
    }
    open.forEach((check, tickets) -> byCheck.put(check, new Lane(check, tickets, this)));
  }

  boolean isSuspect(int ticket) {
    return suspectedIn.containsKey(ticket);
  }

  /** Whether it must be built alone, and is now first in all its lanes. */
  boolean isDueAlone(QueueEntry entry) {
    return dueAlone.contains(entry.ticket());
  }

  /** The entries that are in a passed build of the check. */
  Set<Integer> cleared(@Nullable String check) {
    var cleared = new HashSet<>(queue.landing());
    for (var job : queue.jobs) {
      if (job.is(ActiveJob.Kind.PASSED) && Objects.equals(check, job.check())) {
        cleared.addAll(job.tickets());
      }
    }
    return cleared;
  }

  private void suspect(BuildFailure failure) {
    var check = failure.check();
    var cleared = cleared(check);
    var tickets = failure.tickets();
    var doubted = tickets.stream().filter(it -> !cleared.contains(it)).toList();
    // Entries that each passed can still fail together. Then the last gives way.
    for (int ticket :
        doubted.isEmpty() ? tickets.subList(tickets.size() - 1, tickets.size()) : doubted) {
      if (check != null && !queue.landing().contains(ticket)) {
        suspectedIn.computeIfAbsent(ticket, it -> new TreeSet<>()).add(check);
      }
    }
  }
}
