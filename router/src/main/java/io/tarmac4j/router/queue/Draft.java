package io.tarmac4j.router.queue;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A queue's next step in the making. It lives for one input, so that the function stays pure. */
final class Draft {
  final Situation situation;
  final Instant now;
  final Policy policy;
  final String target;

  final Map<Integer, Entry> entries = new LinkedHashMap<>();
  final List<Flight> flights;
  final List<Failure> failures;
  final List<Verdict> verdicts;
  Trunk trunk;
  History history;
  Shift shift;
  @Nullable String paused;
  @Nullable Outage outage;

  private final QueueState before;
  private final List<Job> jobs = new ArrayList<>();
  private final List<String> cancellations = new ArrayList<>();
  private final List<Event.Builder> events = new ArrayList<>();
  private int serial;

  Draft(QueueState state, Situation situation) {
    this.situation = situation;
    before = state;
    now = situation.now();
    policy = situation.policy();
    target = state.target();
    serial = state.serial();
    state.entries().forEach(this::put);
    flights = new ArrayList<>(state.flights());
    failures = new ArrayList<>(state.failures());
    verdicts = new ArrayList<>(state.verdicts());
    trunk = state.trunk();
    history = state.history();
    shift = state.shift();
    paused = state.paused();
    outage = state.outage();
  }

  Step step() {
    var state =
        new QueueState(
            target,
            before.epoch(),
            serial,
            List.copyOf(entries.values()),
            List.copyOf(flights),
            List.copyOf(failures),
            List.copyOf(verdicts),
            trunk,
            history,
            shift,
            paused,
            outage);
    return new Step(
        state,
        List.copyOf(jobs),
        List.copyOf(cancellations),
        events.stream().map(Event.Builder::build).toList());
  }

  int nextNumber() {
    return ++serial;
  }

  String nextId() {
    return before.epoch() + "-" + nextNumber();
  }

  /** Differs from one decision to the next, and is the same when an input is applied again. */
  long seed() {
    return serial;
  }

  /** Whether entries or builds have come or gone, so that the running ones need another look. */
  boolean hasNews() {
    return entries.size() > before.entries().size()
        || !failures.equals(before.failures())
        || !gist(flights).equals(gist(before.flights()));
  }

  private static List<Flight> gist(List<Flight> flights) {
    return flights.stream().map(flight -> flight.with(Pickup.due(0))).toList();
  }

  Entry entry(int ticket) {
    return Objects.requireNonNull(entries.get(ticket));
  }

  Optional<Entry> entry(String proposal) {
    return entries.values().stream().filter(entry -> entry.proposal().equals(proposal)).findAny();
  }

  void put(Entry entry) {
    entries.put(entry.ticket(), entry);
  }

  void update(List<Integer> tickets, UnaryOperator<Entry> change) {
    tickets.forEach(ticket -> put(change.apply(entry(ticket))));
  }

  void updateAll(UnaryOperator<Entry> change) {
    entries.replaceAll((ticket, entry) -> change.apply(entry));
  }

  Optional<Flight> flight(String job) {
    return flights.stream().filter(flight -> flight.job().equals(job)).findAny();
  }

  Optional<Flight> flight(Flight.Kind kind) {
    return flights.stream().filter(flight -> flight.is(kind)).findFirst();
  }

  /** The tickets that are being pushed. Nothing takes them out until the push is accounted for. */
  List<Integer> landing() {
    return flight(Flight.Kind.LAND).map(Flight::tickets).orElse(List.of());
  }

  /** Wants a job. It goes out at the end of the step, or as soon after as it may. */
  void launch(
      Flight.Kind kind, List<Integer> tickets, @Nullable String tree, Input.@Nullable Try trial) {
    flights.add(
        new Flight(
            nextId(),
            kind,
            List.copyOf(tickets),
            Flight.Footing.CURRENT,
            tree,
            trial,
            Pickup.due(0)));
  }

  void replace(Flight old, Flight next) {
    flights.set(flights.indexOf(old), next);
  }

  /** Forgets flights, and stops those that are out. */
  void ground(Predicate<Flight> unwanted) {
    for (var flight : flights.stream().filter(unwanted).toList()) {
      flights.remove(flight);
      recall(flight);
    }
  }

  void recall(Flight flight) {
    if (flight.isOut()) {
      cancellations.add(flight.job());
    }
  }

  /** Forgets the builds and failures that hold an entry, since they are of no use without it. */
  void pullOut(int ticket) {
    ground(flight -> flight.isBuild() && flight.tickets().contains(ticket));
    failures.removeIf(failure -> failure.tickets().contains(ticket));
  }

  void send(Flight flight) {
    var changes = flight.tickets().stream().map(ticket -> entry(ticket).change()).toList();
    var trial = flight.trial();
    var tree = flight.tree();
    if (trial != null) {
      jobs.add(new Job.Try(flight.job(), target, trial.candidate().change()));
    } else if (tree != null) {
      jobs.add(new Job.Land(flight.job(), target, changes, tree));
    } else {
      jobs.add(new Job.Build(flight.job(), target, changes));
    }
    replace(flight, flight.with(flight.pickup().sent(now)));
  }

  /** Adds an event, whose details the caller may still fill in. */
  Event.Builder announce(Event.Type type) {
    var event = Event.of(nextId(), type, target, now);
    events.add(event);
    return event;
  }

  Event.Builder announce(Event.Type type, Candidate about) {
    return announce(type).about(about.change(), about.isPrivate());
  }
}
