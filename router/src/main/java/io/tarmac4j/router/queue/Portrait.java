package io.tarmac4j.router.queue;

import io.tarmac4j.router.planner.Stacks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts a queue into words and estimates. */
final class Portrait {
  private final Draft queue;
  private final Line line;
  private final @Nullable String trouble;
  private final Map<Integer, Flight> building = new HashMap<>();
  private final Map<Integer, Failure> suspected = new HashMap<>();

  Portrait(Draft queue) {
    this.queue = queue;
    line = new Line(queue);
    trouble = trouble();
    for (var flight : queue.flights) {
      flight
          .tickets()
          .forEach(
              ticket ->
                  building.merge(
                      ticket,
                      flight,
                      (older, newer) ->
                          newer.tree() != null && !older.is(Flight.Kind.LAND) ? newer : older));
    }
    for (var failure : queue.failures) {
      failure
          .tickets()
          .forEach(
              ticket ->
                  suspected.merge(
                      ticket,
                      failure,
                      (one, other) ->
                          one.tickets().size() <= other.tickets().size() ? one : other));
    }
  }

  QueueView view() {
    var builds =
        queue.flights.stream()
            .filter(Flight::isOut)
            .sorted(
                Comparator.comparing((Flight it) -> !it.is(Flight.Kind.LAND))
                    .thenComparingInt(it -> it.tickets().size()))
            .map(this::build)
            .toList();
    var verdicts = new ArrayList<QueueView.Verdict>();
    for (var it : queue.verdicts) {
      verdicts.add(
          new QueueView.Verdict(it.change(), it.isPrivate(), it.type(), it.summary(), it.time()));
    }
    Collections.reverse(verdicts);
    return new QueueView(
        queue.target,
        queue.paused,
        trouble,
        queue.outage != null,
        queue.outage != null && queue.outage.isPrivate(),
        new Progress(queue).isDrained(line),
        builds,
        entries(),
        List.copyOf(verdicts),
        queue.history.typicalBuild().orElse(null));
  }

  private @Nullable String trouble() {
    var outage = queue.outage;
    var red = queue.trunk.red();
    if (outage != null) {
      return outage.reason();
    }
    return new Watch(queue).stall().orElse(red == null ? null : "trunk is red: " + red.summary());
  }

  private QueueView.Build build(Flight flight) {
    var tickets = flight.tickets();
    int beneath =
        queue.flights.stream()
            .map(Flight::tickets)
            .filter(
                base ->
                    flight.isBuild()
                        && base.size() < tickets.size()
                        && Stacks.startsWith(tickets, base))
            .mapToInt(List::size)
            .max()
            .orElse(0);
    var trial = flight.trial();
    var members =
        trial != null
            ? List.of(trial.candidate())
            : tickets.stream().map(ticket -> queue.entry(ticket).candidate()).toList();
    var names = members.stream().map(candidate -> candidate.change().proposal()).toList();
    return new QueueView.Build(
        flight.job(),
        flight.kind().name().toLowerCase(Locale.ROOT),
        names.subList(beneath, names.size()),
        names.subList(0, beneath),
        members.stream().anyMatch(Candidate::isPrivate),
        flight.pickup().merger(),
        flight.pickup().startedAt());
  }

  private List<QueueView.Entry> entries() {
    var estimates = new Estimates(queue, line);
    boolean stopped =
        queue.paused != null || queue.outage != null || new Watch(queue).stall().isPresent();
    var entries = new ArrayList<QueueView.Entry>();
    int unbuilt = 0;
    for (var entry : line.ready()) {
      var flight = building.get(entry.ticket());
      var obstacle = flight == null ? obstacle(entry) : null;
      var why =
          flight != null
              ? doing(entry, flight)
              : obstacle != null ? obstacle : turn(entries.size());
      var estimate = flight != null ? estimates.of(flight) : estimates.after(unbuilt++);
      entries.add(
          new QueueView.Entry(
              entry.candidate(),
              entry.priority(),
              entry.queuedAt(),
              flight != null,
              obstacle != null,
              why,
              stopped ? null : estimate));
    }
    line.waits()
        .forEach(
            (ticket, why) -> {
              var entry = queue.entry(ticket);
              entries.add(
                  new QueueView.Entry(
                      entry.candidate(),
                      entry.priority(),
                      entry.queuedAt(),
                      false,
                      true,
                      why + retry(entry),
                      null));
            });
    return List.copyOf(entries);
  }

  private String doing(Entry entry, Flight flight) {
    if (flight.is(Flight.Kind.LAND)) {
      return flight.isOut()
          ? "landing"
          : "passed; its push waits: " + Objects.requireNonNullElse(queue.paused, trouble);
    } else if (flight.is(Flight.Kind.PASSED)) {
      return "passed; waits for the builds ahead of it";
    } else if (flight.pickup().startedAt() == null) {
      return "waits for a merger";
    } else if (entry.note() != null && entry.has(Mark.ALONE)) {
      return "building alone: " + entry.note();
    }
    return suspected.containsKey(entry.ticket())
        ? "building again, after a build with it failed"
        : "building";
  }

  /** What keeps an entry that could be built from it, besides its turn. */
  private @Nullable String obstacle(Entry entry) {
    var failure = suspected.get(entry.ticket());
    int outranked = entry.count(Mark.OUTRANKED);
    if (queue.paused != null) {
      return queue.paused;
    } else if (queue.outage != null) {
      return "waits out an outage: " + queue.outage.reason();
    } else if (entry.note() != null && (entry.has(Mark.ALONE) || entry.has(Mark.ISOLATED))) {
      return entry.note() + "; it is built alone in its turn";
    } else if (failure != null && failure.tickets().size() == 1) {
      return new TrunkHealth(queue).isInDoubt(failure)
          ? "failed; trunk is verified before any rejection"
          : "likely to fail; it is judged once those ahead of it are";
    } else if (failure != null) {
      return "one of " + failure.tickets().size() + " suspects in a failed build";
    } else if (outranked >= Line.PATIENCE) {
      return "was starved by " + outranked + " more urgent proposals, and now goes ahead of them";
    } else if (outranked > 0) {
      return "starved: overtaken by "
          + outranked
          + " of higher priority; goes first after "
          + Line.PATIENCE;
    }
    return null;
  }

  private static String turn(int ahead) {
    return ahead == 0 ? "next in line" : "waits its turn, behind " + ahead;
  }

  private String retry(Entry entry) {
    var notBefore = entry.notBefore();
    if (notBefore == null || !notBefore.isAfter(queue.now) || queue.policy.run().single()) {
      return "";
    }
    return "; tried again in "
        + (Duration.between(queue.now, notBefore).minusNanos(1).toMinutes() + 1)
        + " min";
  }
}
