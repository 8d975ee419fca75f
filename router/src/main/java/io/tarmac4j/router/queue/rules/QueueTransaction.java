package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.RulesDigest;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Assignment;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.BuildStats;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.CheckState;
import io.tarmac4j.router.queue.state.Closure;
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

/** A mutable copy of a queue, and the messages to send, while one input is applied. */
final class QueueTransaction {
  final QueueContext context;
  final Instant now;
  final Policy policy;
  final String target;

  final Map<Integer, QueueEntry> entries = new LinkedHashMap<>();
  final List<ActiveJob> jobs;
  final List<BuildFailure> failures;
  final List<Verdict> verdicts;
  final List<String> notes = new ArrayList<>();
  TrunkState trunk;
  BuildStats stats;
  DrainCycle cycle;
  @Nullable String paused;
  @Nullable Integer pausePriority;
  @Nullable Closure frozen;
  @Nullable QueueOutage outage;
  @Nullable RulesDigest rules;
  @Nullable CheckState checks;

  private final QueueState before;
  private final List<Job> outgoing = new ArrayList<>();
  final List<Input.Finished> ended = new ArrayList<>();
  private final List<String> cancellations = new ArrayList<>();
  private final List<Event.Builder> events = new ArrayList<>();
  private int serial;

  QueueTransaction(QueueState state, QueueContext context) {
    this.context = context;
    before = state;
    now = context.now();
    policy = context.policy();
    target = state.target();
    serial = state.serial();
    state.entries().forEach(this::put);
    jobs = new ArrayList<>(state.jobs());
    failures = new ArrayList<>(state.failures());
    verdicts = new ArrayList<>(state.verdicts());
    trunk = state.trunk();
    stats = state.stats();
    cycle = state.cycle();
    paused = state.paused();
    pausePriority = state.pausePriority();
    frozen = state.frozen();
    outage = state.outage();
    rules = state.rules();
    checks = state.checks();
  }

  Step step() {
    var state =
        new QueueState(
            target,
            before.epoch(),
            serial,
            List.copyOf(entries.values()),
            List.copyOf(jobs),
            List.copyOf(failures),
            List.copyOf(verdicts),
            trunk,
            stats,
            cycle,
            paused,
            pausePriority,
            frozen,
            outage,
            rules,
            checks);
    var announced = events.stream().map(Event.Builder::build).toList();
    return new Step(
        state,
        List.copyOf(outgoing),
        List.copyOf(cancellations),
        announced,
        List.copyOf(ended),
        List.copyOf(notes));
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

  /** Whether entries, failures or jobs have changed, so that running builds may need replanning. */
  boolean hasChangedForPlanner() {
    return entries.size() > before.entries().size()
        || !failures.equals(before.failures())
        || !withoutAssignments(jobs).equals(withoutAssignments(before.jobs()));
  }

  private static List<ActiveJob> withoutAssignments(List<ActiveJob> jobs) {
    return jobs.stream().map(job -> job.with(Assignment.due(0))).toList();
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

  Optional<ActiveJob> job(String jobId) {
    return jobs.stream().filter(job -> job.id().equals(jobId)).findAny();
  }

  Optional<ActiveJob> job(ActiveJob.Kind kind) {
    return jobs.stream().filter(job -> job.is(kind)).findFirst();
  }

  /** The tickets that are being pushed. They stay queued until the push's result is known. */
  List<Integer> landing() {
    return job(ActiveJob.Kind.LAND).map(ActiveJob::tickets).orElse(List.of());
  }

  /** Adds a job. The scheduler sends it, unless a pause or an outage delays it. */
  void addJob(
      ActiveJob.Kind kind, List<Integer> tickets, ActiveJob.@Nullable TryRequest tryRequest) {
    jobs.add(ActiveJob.unsent(nextId(), kind, List.copyOf(tickets), tryRequest));
  }

  void replace(ActiveJob old, ActiveJob next) {
    jobs.set(jobs.indexOf(old), next);
  }

  /** Removes the matching jobs, and cancels those already sent. */
  void cancelJobs(Predicate<ActiveJob> unwanted) {
    for (var job : jobs.stream().filter(unwanted).toList()) {
      jobs.remove(job);
      cancel(job);
    }
  }

  void cancel(ActiveJob job) {
    if (job.isSent()) {
      cancellations.add(job.id());
    }
  }

  /** Removes the builds and failures that contain an entry. */
  void discardBuildsOf(int ticket) {
    new Setbacks(this)
        .cancelJobs(job -> job.isBuild() && job.tickets().contains(ticket), Setbacks.MEMBER_LEFT);
    failures.removeIf(failure -> failure.tickets().contains(ticket));
  }

  void send(ActiveJob job) {
    var changes = job.tickets().stream().map(ticket -> entry(ticket).change()).toList();
    var tryRequest = job.tryRequest();
    var tree = job.tree();
    if (tryRequest != null) {
      outgoing.add(new Job.Try(job.id(), target, tryRequest.candidate().change(), policy.rules()));
    } else if (tree != null) {
      outgoing.add(new Job.Land(job.id(), target, changes, tree, policy.rules(), job.pass()));
    } else {
      var request = new Lanes(this).request(job);
      outgoing.add(new Job.Build(job.id(), target, changes, policy.rules(), request));
    }
    replace(job, job.with(job.assignment().sent(now)));
  }

  /** Adds an event, whose details the caller may still fill in. */
  Event.Builder announce(Event.Type type) {
    var event = Event.of(nextId(), type, target, now);
    events.add(event);
    return event;
  }

  Event.Builder announce(Event.Type type, Candidate about) {
    return announce(type)
        .about(about.change(), about.isPrivate())
        .people(about.proposer(), about.askers());
  }
}
