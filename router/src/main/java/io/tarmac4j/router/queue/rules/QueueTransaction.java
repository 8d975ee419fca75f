package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Assignment;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.BuildStats;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.DrainCycle;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.QueueOutage;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.queue.state.TrunkState;
import io.tarmac4j.router.queue.state.Verdict;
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
final class QueueTransaction {
  final QueueContext situation;
  final Instant now;
  final Policy policy;
  final String target;

  final Map<Integer, QueueEntry> entries = new LinkedHashMap<>();
  final List<ActiveJob> flights;
  final List<BuildFailure> failures;
  final List<Verdict> verdicts;
  TrunkState trunk;
  BuildStats history;
  DrainCycle shift;
  @Nullable String paused;
  @Nullable QueueOutage outage;
  @Nullable RulesDigest rules;

  private final QueueState before;
  private final List<Job> jobs = new ArrayList<>();
  private final List<String> cancellations = new ArrayList<>();
  private final List<Event.Builder> events = new ArrayList<>();
  private int serial;

  QueueTransaction(QueueState state, QueueContext situation) {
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
    rules = state.rules();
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
            outage,
            rules);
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

  private static List<ActiveJob> gist(List<ActiveJob> flights) {
    return flights.stream().map(flight -> flight.with(Assignment.due(0))).toList();
  }

  QueueEntry entry(int ticket) {
    return Objects.requireNonNull(entries.get(ticket));
  }

  Optional<QueueEntry> entry(String proposal) {
    return entries.values().stream().filter(entry -> entry.proposal().equals(proposal)).findAny();
  }

  void put(QueueEntry entry) {
    entries.put(entry.ticket(), entry);
  }

  void update(List<Integer> tickets, UnaryOperator<QueueEntry> change) {
    tickets.forEach(ticket -> put(change.apply(entry(ticket))));
  }

  void updateAll(UnaryOperator<QueueEntry> change) {
    entries.replaceAll((ticket, entry) -> change.apply(entry));
  }

  Optional<ActiveJob> flight(String job) {
    return flights.stream().filter(flight -> flight.job().equals(job)).findAny();
  }

  Optional<ActiveJob> flight(ActiveJob.Kind kind) {
    return flights.stream().filter(flight -> flight.is(kind)).findFirst();
  }

  /** The tickets that are being pushed. Nothing takes them out until the push is accounted for. */
  List<Integer> landing() {
    return flight(ActiveJob.Kind.LAND).map(ActiveJob::tickets).orElse(List.of());
  }

  /** Wants a job. It goes out at the end of the step, or as soon after as it may. */
  void launch(ActiveJob.Kind kind, List<Integer> tickets, ActiveJob.@Nullable TryRequest trial) {
    flights.add(
        new ActiveJob(
            nextId(),
            kind,
            List.copyOf(tickets),
            ActiveJob.Footing.CURRENT,
            null,
            null,
            trial,
            Assignment.due(0)));
  }

  void replace(ActiveJob old, ActiveJob next) {
    flights.set(flights.indexOf(old), next);
  }

  /** Forgets flights, and stops those that are out. */
  void ground(Predicate<ActiveJob> unwanted) {
    for (var flight : flights.stream().filter(unwanted).toList()) {
      flights.remove(flight);
      recall(flight);
    }
  }

  void recall(ActiveJob flight) {
    if (flight.isOut()) {
      cancellations.add(flight.job());
    }
  }

  /** Forgets the builds and failures that hold an entry, since they are of no use without it. */
  void pullOut(int ticket) {
    ground(flight -> flight.isBuild() && flight.tickets().contains(ticket));
    failures.removeIf(failure -> failure.tickets().contains(ticket));
  }

  void send(ActiveJob flight) {
    var changes = flight.tickets().stream().map(ticket -> entry(ticket).change()).toList();
    var trial = flight.trial();
    var tree = flight.tree();
    if (trial != null) {
      jobs.add(new Job.Try(flight.job(), target, trial.candidate().change(), policy.rules()));
    } else if (tree != null) {
      jobs.add(new Job.Land(flight.job(), target, changes, tree, policy.rules(), flight.pass()));
    } else {
      jobs.add(new Job.Build(flight.job(), target, changes, policy.rules()));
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
