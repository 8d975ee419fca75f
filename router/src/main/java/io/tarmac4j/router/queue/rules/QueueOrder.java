package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The entries in the order in which they should land, and why some cannot be built yet. */
public final class QueueOrder {
  /** An entry overtaken by this many later approvals of higher priority goes first. */
  public static final int STARVATION_LIMIT = 25;

  private final QueueTransaction queue;
  private final List<QueueEntry> ready = new ArrayList<>();
  private final Map<Integer, String> waits = new LinkedHashMap<>();
  private final Map<Integer, Finding> broken = new LinkedHashMap<>();
  private final Map<Integer, Integer> prerequisites = new HashMap<>();
  private final Map<Integer, Integer> ranks = new HashMap<>();

  QueueOrder(QueueTransaction queue) {
    this.queue = queue;
    var after = findWaits();
    queue.entries.values().forEach(this::raisePrerequisites);
    var sorted = new ArrayList<>(queue.entries.values());
    sorted.sort(
        Comparator.comparingInt(this::rank)
            .reversed()
            .thenComparing(entry -> entry.change().approvedAt())
            .thenComparingInt(QueueEntry::ticket));
    place(sorted);
    var placed = new HashSet<>(tickets());
    for (var entry : sorted) {
      if (!placed.contains(entry.ticket())) {
        var own = waits.remove(entry.ticket());
        var inherited = "waits for its prerequisite " + after.get(entry.ticket()) + " to land";
        waits.put(entry.ticket(), own != null ? own : inherited);
      }
    }
  }

  /** The entries that can be built, each after its prerequisite. */
  public List<QueueEntry> ready() {
    return ready;
  }

  List<Integer> tickets() {
    return ready.stream().map(QueueEntry::ticket).toList();
  }

  /** Why each of the others waits, by ticket, in order. */
  public Map<Integer, String> waits() {
    return waits;
  }

  /** The entries to reject because of their prerequisites, by ticket. */
  Map<Integer, Finding> broken() {
    return broken;
  }

  /** The ticket of the queued entry that this one must land after. */
  @Nullable Integer prerequisite(QueueEntry entry) {
    return prerequisites.get(entry.ticket());
  }

  /** Its priority, or more if it has starved or an urgent entry depends on it. */
  int rank(QueueEntry entry) {
    return ranks.getOrDefault(entry.ticket(), ownRank(entry));
  }

  /** The highest rank among these entries. */
  int highestRank(List<Integer> tickets) {
    return tickets.stream().map(queue::entry).mapToInt(this::rank).max().orElse(Integer.MIN_VALUE);
  }

  /** Of two builds that cannot both land, whether the first should: by priority, then by age. */
  boolean precedes(ActiveJob one, ActiveJob other) {
    int first =
        highestRank(one.tickets().stream().filter(it -> !other.tickets().contains(it)).toList());
    int second =
        highestRank(other.tickets().stream().filter(it -> !one.tickets().contains(it)).toList());
    boolean ranked = first != second && Math.min(first, second) != Integer.MIN_VALUE;
    return ranked ? first > second : queue.jobs.indexOf(one) < queue.jobs.indexOf(other);
  }

  /** The queued entries that a ready one must land after, the nearest first. */
  List<Integer> ancestors(int ticket) {
    var ancestors = new ArrayList<Integer>();
    for (var next = prerequisites.get(ticket); next != null; next = prerequisites.get(next)) {
      ancestors.add(next);
    }
    return ancestors;
  }

  private int ownRank(QueueEntry entry) {
    // A run that stops takes no new approvals, so nothing can starve in it.
    boolean starved =
        entry.count(Mark.OUTRANKED) >= STARVATION_LIMIT && !queue.policy.stop().whenDrained();
    return starved ? Integer.MAX_VALUE : entry.priority();
  }

  /** Records why each entry waits, and returns the unlanded prerequisite branches by ticket. */
  private Map<Integer, String> findWaits() {
    var rules = new PrerequisiteRules(queue.verdicts);
    var landing = new HashSet<>(queue.landing());
    var tickets = new HashMap<String, Integer>();
    queue.entries.values().forEach(entry -> tickets.put(entry.proposal(), entry.ticket()));
    var after = new HashMap<Integer, String>();
    var closure = new PauseRules(queue).partial().orElse(null);
    for (var entry : queue.entries.values()) {
      if (landing.contains(entry.ticket())) {
        continue;
      }
      var result = rules.of(entry.candidate());
      var wait = closure != null && closure.stops(entry) ? closure.describe() : ownWait(entry);
      if (wait != null) {
        waits.put(entry.ticket(), wait);
      } else if (result instanceof PrerequisiteRules.Broken it) {
        broken.put(entry.ticket(), it.finding());
        waits.put(entry.ticket(), it.finding().summary());
      } else if (result instanceof PrerequisiteRules.After it) {
        after.put(entry.ticket(), it.branch());
        // No entry has ticket 0, so one whose prerequisite is not queued is never placed.
        prerequisites.put(entry.ticket(), tickets.getOrDefault(it.proposal(), 0));
      }
    }
    return after;
  }

  private @Nullable String ownWait(QueueEntry entry) {
    var stop = queue.policy.stop();
    var notBefore = entry.notBefore();
    if (stop.only() != null && !entry.proposal().equals(stop.only())) {
      return "not asked for in this run";
    } else if (entry.candidate().title().isEmpty()) {
      return "waits for a commit message";
    } else if (entry.has(Mark.HELD)) {
      return "held, since trunk fails too";
    } else if (notBefore != null && !stop.isRetryDue(notBefore, queue.now)) {
      return Objects.requireNonNullElse(entry.note(), "skipped");
    }
    return null;
  }

  /** Raises an entry's prerequisites to its own rank. */
  private void raisePrerequisites(QueueEntry entry) {
    int rank = rank(entry);
    var earlier = queue.entries.get(prerequisite(entry));
    while (earlier != null && rank(earlier) < rank) {
      ranks.put(earlier.ticket(), rank);
      earlier = queue.entries.get(prerequisite(earlier));
    }
  }

  private void place(List<QueueEntry> sorted) {
    var placed = new HashSet<Integer>();
    var dependents = new HashMap<Integer, List<QueueEntry>>();
    var next = new ArrayDeque<>(sorted);
    while (!next.isEmpty()) {
      var entry = next.removeFirst();
      var prerequisite = prerequisite(entry);
      if (prerequisite != null && !placed.contains(prerequisite)) {
        dependents.computeIfAbsent(prerequisite, ticket -> new ArrayList<>()).add(0, entry);
      } else if (!waits.containsKey(entry.ticket())) {
        placed.add(entry.ticket());
        ready.add(entry);
        dependents.getOrDefault(entry.ticket(), List.of()).forEach(next::addFirst);
      }
    }
  }
}
