package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.planner.Backlog;
import io.tarmac4j.router.planner.Planner;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One check's entries, builds and failures, in the form in which the planner takes a queue. */
final class Lane {
  /** A build to start, and its value to the planner. */
  record Offer(String check, List<Integer> tickets, double worth) {}

  final String check;

  /** The entries that may be built, in order. */
  final List<Integer> tickets;

  /** The builds of only such entries: the most urgent first, and then the oldest. */
  final List<ActiveJob> builds;

  private final LaneMap map;
  private final QueueTransaction queue;
  private final Lanes lanes;
  private final List<Integer> landing;
  private List<Integer> tip;

  Lane(String check, List<Integer> tickets, LaneMap map) {
    this.check = check;
    this.tickets = tickets;
    this.map = map;
    queue = map.queue;
    lanes = new Lanes(queue);
    landing = lanes.members(queue.landing(), check);
    var open = new HashSet<>(tickets);
    builds =
        queue.jobs.stream()
            .filter(
                it ->
                    it.isBuild() && check.equals(it.check()) && open.containsAll(lanes.members(it)))
            .sorted(
                Comparator.<ActiveJob>comparingInt(it -> map.order.highestRank(lanes.members(it)))
                    .reversed())
            .toList();
    tip = landing;
    for (var build : builds) {
      var members = stacked(build);
      if (build.current()
          && members.containsAll(tip)
          && members.stream().noneMatch(map::isSuspect)) {
        tip = members;
      }
    }
  }

  /** The entries that are expected to land, by the builds that are under way. */
  List<Integer> tip() {
    return tip;
  }

  /** Whether every build leads to the tip, so that none could be cancelled. */
  boolean isInOrder() {
    return builds.stream().allMatch(it -> it.current() && tip.containsAll(lanes.members(it)));
  }

  /** The entries that are expected to land, by other lanes, and that this lane's builds lack. */
  List<Integer> missing(Set<Integer> expected) {
    return tickets.stream().filter(it -> expected.contains(it) && !tip.contains(it)).toList();
  }

  /** Whether a build of just these entries would only repeat what is known or under way. */
  boolean isCovered(List<Integer> members) {
    var wanted = Set.copyOf(members);
    var built =
        queue.jobs.stream()
            .filter(it -> it.isBuild() && it.current() && check.equals(it.check()))
            .map(lanes::members);
    var failed = failures().filter(BuildFailure::current).map(BuildFailure::tickets);
    return Stream.concat(built, failed).anyMatch(it -> wanted.equals(Set.copyOf(it)));
  }

  /** Cancels the builds that the planner has no more use for, and returns the best one to add. */
  Optional<Offer> plan(int batchSize) {
    var places = new HashMap<Integer, Integer>();
    tickets.forEach(ticket -> places.put(ticket, places.size()));
    UnaryOperator<List<Integer>> placed =
        some -> some.stream().map(places::get).filter(Objects::nonNull).toList();
    var cleared = map.cleared(check);
    var changes = tickets.stream().map(it -> describe(it, places, cleared.contains(it))).toList();
    var underWay =
        builds.stream()
            .map(it -> BuildSelector.describe(queue, it, placed.apply(stacked(it))))
            .toList();
    var failures =
        failures()
            .map(
                it ->
                    new Backlog.Failure(
                        placed.apply(it.tickets()),
                        it.current() && places.keySet().containsAll(it.tickets())))
            .filter(it -> !it.changes().isEmpty())
            .toList();
    var advice =
        Planner.advise(
            new Backlog(
                changes,
                placed.apply(landing),
                underWay,
                failures,
                queue.stats.trackRecord(),
                queue.stats.rebuilds().clashRate(),
                batchSize,
                Integer.MAX_VALUE,
                false,
                queue.seed()));
    // Other lanes count on the builds that lead to the tip.
    var useless =
        advice.cancel().stream()
            .map(builds::get)
            .filter(it -> !it.current() || !tip.containsAll(lanes.members(it)));
    queue.cancelJobs(useless.toList()::contains);
    return advice
        .best()
        .map(it -> new Offer(check, it.build().stream().map(tickets::get).toList(), it.worth()));
  }

  private Backlog.Change describe(int ticket, Map<Integer, Integer> places, boolean cleared) {
    var entry = queue.entry(ticket);
    var beneath = map.order.ancestors(ticket).stream().map(places::get).filter(Objects::nonNull);
    return new Backlog.Change(
        beneath.findFirst().orElse(Backlog.NONE),
        map.order.rank(entry),
        cleared,
        map.isDueAlone(entry),
        false);
  }

  /** Its entries, with those that are being pushed first. */
  private List<Integer> stacked(ActiveJob build) {
    var members = lanes.members(build);
    return members.containsAll(landing)
        ? Stream.concat(landing.stream(), members.stream()).distinct().toList()
        : members;
  }

  private Stream<BuildFailure> failures() {
    return queue.failures.stream().filter(it -> check.equals(it.check()));
  }
}
