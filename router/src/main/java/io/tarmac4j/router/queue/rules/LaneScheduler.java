package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shares the slots among the lanes. The planner chooses each lane's next build; this adds the
 * builds that an entry then needs in its other lanes, and the surveys that sort entries into lanes.
 */
record LaneScheduler(QueueTransaction queue, QueueOrder order, int slots, int batchSize) {
  private static final int LONGEST_SURVEY = 32;

  /** A build worth less than this is a hedge, and gets a slot only if no lane has better. */
  private static final double WORTH_A_TURN = 0.7;

  /** Why a job is wanted, the most pressing reason first. */
  private enum Need {
    /** An entry that is under way lacks it. */
    REQUIRED,
    NEXT,
    HEDGE
  }

  /** A job that could start. Its {@code first} entry is the earliest that it brings forward. */
  private record Option(@Nullable String check, List<Integer> tickets, int first, Need need) {}

  void plan() {
    cancelBuildsOfCulprits();
    if (queue.hasChangedForPlanner()) {
      new LaneMap(queue, order)
          .byCheck.values().stream()
              .filter(it -> !it.isInOrder())
              .forEach(it -> it.plan(batchSize));
    }
    var places = order.tickets();
    var precedence =
        Comparator.<Option, Boolean>comparing(it -> it.need() == Need.HEDGE)
            .thenComparing(it -> order.rank(queue.entry(it.first())), Comparator.reverseOrder())
            .thenComparing(Option::need)
            .thenComparing(it -> places.indexOf(it.first()));
    while (running() < slots) {
      var map = new LaneMap(queue, order);
      var best =
          options(map).stream()
              .min(precedence)
              .or(() -> release(map))
              .or(() -> hedge(map))
              .orElse(null);
      if (best == null) {
        break;
      }
      start(best.check(), best.tickets());
    }
  }

  /** Starts the next job that the entry needs to land alone, if nothing else is running. */
  void isolate(QueueEntry entry) {
    if (running() > 0 || !queue.landing().isEmpty()) {
      return;
    }
    var alone = List.of(entry.ticket());
    new Setbacks(queue)
        .cancelJobs(
            it -> it.isBuild() && !it.tickets().equals(alone), "a proposal had to be built alone");
    if (entry.checks() == null) {
      start(null, alone);
      return;
    }
    entry.checks().stream()
        .filter(check -> queue.jobs.stream().noneMatch(it -> check.equals(it.check())))
        .findFirst()
        .ifPresent(check -> start(check, alone));
  }

  /** The next job of each lane that has entries beyond its tip, and the next survey. */
  private List<Option> options(LaneMap map) {
    var options = new ArrayList<Option>();
    survey().ifPresent(options::add);
    var expected = new HashSet<Integer>();
    map.byCheck.values().forEach(lane -> expected.addAll(lane.tip()));
    var behind =
        map.byCheck.values().stream()
            .filter(it -> !it.missing(expected).isEmpty())
            .map(it -> it.check)
            .toList();
    for (var lane : map.byCheck.values()) {
      var head = lane.tickets.subList(0, 1);
      if (map.isDueAlone(queue.entry(head.get(0))) && !lane.isCovered(head)) {
        options.add(new Option(lane.check, head, head.get(0), Need.REQUIRED));
      } else if (!lane.tip().containsAll(lane.tickets)) {
        var offer = offer(lane);
        required(lane, lane.missing(expected), offer, behind)
            .or(() -> offer.map(it -> option(lane, it)))
            .ifPresent(options::add);
      }
    }
    return options;
  }

  /**
   * Builds the first entries of a passed batch by themselves, if the rest wait for other checks.
   */
  private Optional<Option> release(LaneMap map) {
    if (!queue.landing().isEmpty()) {
      return Optional.empty();
    }
    var lanes = new Lanes(queue);
    for (var lane : map.byCheck.values()) {
      var done =
          lane.tickets.stream()
              .takeWhile(lane.tip()::contains)
              .takeWhile(
                  it ->
                      lanes.checksOf(it).stream()
                          .allMatch(check -> map.cleared(check).contains(it)))
              .toList();
      if (!done.isEmpty()
          && !lane.isCovered(done)
          && done.stream().allMatch(it -> done.containsAll(order.ancestors(it)))) {
        return Optional.of(new Option(lane.check, done, done.get(0), Need.HEDGE));
      }
    }
    return Optional.empty();
  }

  private Optional<Option> hedge(LaneMap map) {
    return map.byCheck.values().stream()
        .filter(lane -> lane.tickets.size() > 1 && lane.tip().containsAll(lane.tickets))
        .flatMap(lane -> offer(lane).map(it -> option(lane, it)).stream())
        .findFirst();
  }

  private Optional<Lane.Offer> offer(Lane lane) {
    return lane.plan(batchSize).filter(it -> !lane.isCovered(it.tickets()));
  }

  /**
   * Brings the lane up to the others. What the planner would add comes along, unless that puts
   * another lane behind: then the lanes might never all be level, and nothing would land.
   */
  private Optional<Option> required(
      Lane lane, List<Integer> missing, Optional<Lane.Offer> offer, List<String> behind) {
    var riders =
        offer.stream()
            .flatMap(it -> it.tickets().stream())
            .filter(it -> !lane.tip().contains(it) && order.ancestors(it).isEmpty())
            .filter(it -> behind.containsAll(new Lanes(queue).checksOf(it)))
            .filter(
                it -> queue.failures.stream().noneMatch(failure -> failure.tickets().contains(it)));
    var tickets =
        Stacks.stack(
            lane.tip(),
            Stream.concat(missing.stream(), riders).distinct().limit(batchSize).toList());
    return missing.isEmpty() || lane.isCovered(tickets)
        ? Optional.empty()
        : Optional.of(new Option(lane.check, tickets, missing.get(0), Need.REQUIRED));
  }

  private static Option option(Lane lane, Lane.Offer offer) {
    var added =
        lane.tickets.stream()
            .filter(it -> offer.tickets().contains(it) && !lane.tip().contains(it))
            .findFirst();
    var need = added.isPresent() && offer.worth() >= WORTH_A_TURN ? Need.NEXT : Need.HEDGE;
    return new Option(lane.check, offer.tickets(), added.orElse(offer.tickets().get(0)), need);
  }

  private Optional<Option> survey() {
    var busy = new HashSet<>(queue.landing());
    queue.jobs.stream().filter(new Lanes(queue)::isSurvey).forEach(it -> busy.addAll(it.tickets()));
    var tickets = new ArrayList<Integer>();
    for (var entry : order.ready()) {
      if (entry.checks() != null || busy.contains(entry.ticket())) {
        continue;
      }
      var ancestors = order.ancestors(entry.ticket()).stream().map(queue::entry).toList();
      if (entry.isSolitary() && ancestors.isEmpty() && tickets.isEmpty()) {
        tickets.add(entry.ticket());
        break;
      } else if (!entry.isSolitary()
          && ancestors.stream().noneMatch(QueueEntry::isSolitary)
          && tickets.size() < Math.min(batchSize, LONGEST_SURVEY)) {
        tickets.add(entry.ticket());
      }
    }
    // Only entries whose lanes are known can share a build.
    var need = batchSize > 1 ? Need.REQUIRED : Need.NEXT;
    return tickets.stream().findFirst().map(first -> new Option(null, tickets, first, need));
  }

  /** An entry that failed on its own will hardly land, so its other checks stop. */
  private void cancelBuildsOfCulprits() {
    var lanes = new Lanes(queue);
    for (var failure : queue.failures) {
      if (failure.current() && failure.tickets().size() == 1) {
        int culprit = failure.tickets().get(0);
        var failedIn =
            queue.failures.stream()
                .filter(it -> it.tickets().contains(culprit))
                .map(BuildFailure::check)
                .toList();
        queue.cancelJobs(
            it ->
                it.is(ActiveJob.Kind.BUILD)
                    && it.check() != null
                    && !failedIn.contains(it.check())
                    && lanes.members(it).contains(culprit));
      }
    }
  }

  private void start(@Nullable String check, List<Integer> members) {
    var tickets = new LinkedHashSet<Integer>();
    for (int ticket : members) {
      var ancestors = new ArrayList<>(order.ancestors(ticket));
      Collections.reverse(ancestors);
      tickets.addAll(ancestors);
      tickets.add(ticket);
    }
    if (check != null
        && members.size() == 1
        && new LaneMap(queue, order).isDueAlone(queue.entry(members.get(0)))) {
      new Setbacks(queue)
          .cancelJobs(
              it -> it.isBuild() && check.equals(it.check()) && !it.tickets().containsAll(members),
              "a proposal ahead of it had to be built alone");
    }
    queue.jobs.add(
        ActiveJob.unsent(queue.nextId(), ActiveJob.Kind.BUILD, List.copyOf(tickets), null)
            .withCheck(check));
  }

  private long running() {
    return new BuildSelector(queue, order).running();
  }
}
