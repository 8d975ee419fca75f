package io.tarmac4j.router.queue.view;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.router.planner.Stacks;
import io.tarmac4j.router.queue.rules.CiFindings;
import io.tarmac4j.router.queue.rules.QueueAnalysis;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.queue.rules.QueueOrder;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.QueueState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Builds a {@link QueueView}, with each entry's reason for waiting and its estimate. */
final class QueueViewBuilder {
  private final QueueState queue;
  private final QueueContext context;
  private final QueueAnalysis analysis;
  private final Map<Integer, QueueEntry> byTicket = new HashMap<>();
  private final QueueOrder order;
  private final @Nullable String trouble;
  private final Map<Integer, ActiveJob> building = new HashMap<>();
  private final Map<Integer, BuildFailure> suspected = new HashMap<>();

  QueueViewBuilder(QueueState queue, QueueContext context) {
    this.queue = queue;
    this.context = context;
    analysis = QueueAnalysis.of(queue, context);
    order = analysis.order();
    queue.entries().forEach(entry -> byTicket.put(entry.ticket(), entry));
    trouble = trouble();
    for (var job : queue.jobs()) {
      for (int ticket : job.tickets()) {
        building.merge(
            ticket, job, (old, it) -> it.tree() != null && !old.is(ActiveJob.Kind.LAND) ? it : old);
      }
    }
    var smallest =
        BinaryOperator.<BuildFailure>minBy(Comparator.comparingInt(it -> it.tickets().size()));
    for (var failure : queue.failures()) {
      failure.tickets().forEach(ticket -> suspected.merge(ticket, failure, smallest));
    }
  }

  QueueView view() {
    var builds =
        queue.jobs().stream()
            .filter(ActiveJob::isSent)
            .sorted(
                Comparator.comparing((ActiveJob it) -> !it.is(ActiveJob.Kind.LAND))
                    .thenComparingInt(it -> it.tickets().size()))
            .map(this::build)
            .toList();
    var verdicts = new ArrayList<>(queue.verdicts());
    Collections.reverse(verdicts);
    return new QueueView(
        queue.target(),
        analysis.closure() == null ? null : analysis.closure().describe(),
        trouble,
        queue.outage() != null,
        queue.outage() != null && queue.outage().isPrivate(),
        analysis.drained(),
        builds,
        entries(),
        List.copyOf(verdicts),
        queue.stats().typicalBuild().orElse(null),
        queue.stats().flakes().recentTests(context.now()));
  }

  private @Nullable String trouble() {
    var outage = queue.outage();
    var red = queue.trunk().red();
    if (outage != null) {
      return outage.reason();
    }
    return Optional.ofNullable(analysis.stall())
        .orElse(red == null ? null : "trunk is red: " + red.summary());
  }

  private QueueView.Build build(ActiveJob job) {
    var tickets = job.tickets();
    int beneath =
        queue.jobs().stream()
            .filter(it -> Objects.equals(it.check(), job.check()))
            .map(ActiveJob::tickets)
            .filter(base -> job.isBuild() && base.size() < tickets.size())
            .filter(base -> Stacks.startsWith(tickets, base))
            .mapToInt(List::size)
            .max()
            .orElse(0);
    var tryRequest = job.tryRequest();
    var members =
        tryRequest != null
            ? List.of(tryRequest.candidate())
            : tickets.stream().map(ticket -> entry(ticket).candidate()).toList();
    var names = members.stream().map(candidate -> candidate.change().proposal()).toList();
    var staged = job.staging().build();
    return new QueueView.Build(
        job.id(),
        job.kind().name().toLowerCase(Locale.ROOT),
        names.subList(beneath, names.size()),
        names.subList(0, beneath),
        members.stream().anyMatch(Candidate::isPrivate),
        job.assignment().merger(),
        job.assignment().startedAt(),
        staged == null ? null : staged.commit(),
        staged == null ? List.of() : checks(job));
  }

  private List<CommitCheck> checks(ActiveJob job) {
    return job.staging().checks(context.policy().ci().checks());
  }

  private List<QueueView.Entry> entries() {
    var estimates = new WaitEstimator(queue, analysis, context.now());
    boolean stopped =
        analysis.fullPause() != null || queue.outage() != null || analysis.stall() != null;
    var entries = new ArrayList<QueueView.Entry>();
    int unbuilt = 0;
    for (var entry : order.ready()) {
      var job = building.get(entry.ticket());
      var obstacle = job == null ? obstacle(entry) : null;
      var why =
          job != null ? doing(entry, job) : obstacle != null ? obstacle : turn(entries.size());
      why += entry.setback() == null || why.equals("landing") ? "" : "; " + entry.setback();
      var estimate = job != null ? estimates.of(job) : estimates.after(unbuilt++);
      entries.add(shown(entry, job != null, obstacle != null, why, stopped ? null : estimate));
    }
    for (var wait : order.waits().entrySet()) {
      var entry = entry(wait.getKey());
      entries.add(shown(entry, false, true, wait.getValue() + retry(entry), null));
    }
    return List.copyOf(entries);
  }

  private static QueueView.Entry shown(
      QueueEntry entry, boolean building, boolean held, String why, @Nullable Duration estimate) {
    return new QueueView.Entry(
        entry.candidate(), entry.priority(), entry.queuedAt(), building, held, why, estimate);
  }

  private String doing(QueueEntry entry, ActiveJob job) {
    if (job.is(ActiveJob.Kind.LAND)) {
      return job.isSent()
          ? "landing"
          : "passed; its push waits: " + Objects.requireNonNullElse(analysis.fullPause(), trouble);
    } else if (entry.checks() != null && job.check() != null) {
      return CheckProgress.describe(entry, queue, suspected.get(entry.ticket()));
    } else if (job.is(ActiveJob.Kind.PASSED)) {
      return "passed; waits for the builds ahead of it";
    } else if (job.awaitsCi()) {
      return job.staging().error() != null
          ? "waits for the CI, whose checks cannot be read: " + job.staging().error()
          : "waits for the CI: " + CiFindings.unfinished(checks(job));
    } else if (job.assignment().startedAt() == null) {
      return "waits for a merger";
    } else if (entry.note() != null && entry.has(Mark.ALONE) && isAlone(job)) {
      return "building alone: " + entry.note();
    }
    return suspected.containsKey(entry.ticket())
        ? "building again, after a build with it failed"
        : "building";
  }

  /** Whether the job has one entry, apart from those that are being pushed. */
  private boolean isAlone(ActiveJob job) {
    var others = new ArrayList<>(job.tickets());
    queue.jobs().stream()
        .filter(it -> it.is(ActiveJob.Kind.LAND))
        .forEach(it -> others.removeAll(it.tickets()));
    return others.size() == 1;
  }

  /** Why a ready entry is not building; null if it only waits for its turn. */
  private @Nullable String obstacle(QueueEntry entry) {
    var failure = suspected.get(entry.ticket());
    int outranked = entry.count(Mark.OUTRANKED);
    if (analysis.fullPause() != null) {
      return analysis.fullPause();
    } else if (queue.outage() != null) {
      return "waits out an outage: " + queue.outage().reason();
    } else if (entry.note() != null && (entry.has(Mark.ALONE) || entry.has(Mark.ISOLATED))) {
      return entry.note() + "; it is built alone in its turn";
    } else if (failure != null && failure.tickets().size() == 1) {
      return analysis.needsTrunkBuild().test(failure)
          ? "failed; trunk is verified before any rejection"
          : "likely to fail; it is judged once those ahead of it are";
    } else if (failure != null) {
      return "one of " + failure.tickets().size() + " suspects in a failed build";
    } else if (outranked >= QueueOrder.STARVATION_LIMIT) {
      return "was starved by " + outranked + " more urgent proposals, and now goes ahead of them";
    } else if (outranked > 0) {
      return "starved: overtaken by %s of higher priority; goes first after %s"
          .formatted(outranked, QueueOrder.STARVATION_LIMIT);
    }
    return null;
  }

  private QueueEntry entry(int ticket) {
    return Objects.requireNonNull(byTicket.get(ticket));
  }

  private static String turn(int ahead) {
    return ahead == 0 ? "next in line" : "waits its turn, behind " + ahead;
  }

  private String retry(QueueEntry entry) {
    var notBefore = entry.notBefore();
    if (notBefore == null
        || !notBefore.isAfter(context.now())
        || !context.policy().stop().retries()) {
      return "";
    }
    return "; tried again in "
        + (Duration.between(context.now(), notBefore).minusNanos(1).toMinutes() + 1)
        + " min";
  }
}
