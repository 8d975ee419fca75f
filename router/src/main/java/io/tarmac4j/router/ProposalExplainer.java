package io.tarmac4j.router;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.Notice;
import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.intake.Admission;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.MergeQueue;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.queue.rules.Step;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.store.DatabaseInspector;
import io.tarmac4j.router.store.StoreException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Says why a proposal is or is not landing, with no broker, and without changing anything. */
public final class ProposalExplainer {
  private final Forges forges;
  private final @Nullable DatabaseInspector database;
  private final Map<String, Optional<QueueState>> queues = new ConcurrentHashMap<>();

  /** Without a {@code stateDir}, only the forge is asked. */
  public ProposalExplainer(Config config, Forges forges, @Nullable Path stateDir) {
    this.forges = forges;
    this.database = stateDir == null ? null : new DatabaseInspector(config, stateDir);
  }

  /** One line, from the database, else from the rules of admission and the bot's comments. */
  public String of(Target target, ProposalDetails details) {
    Proposal proposal = details.proposal();
    if (proposal.status() == Status.MERGED) {
      return "it has landed";
    }
    try {
      return of(
          target,
          details,
          queues.computeIfAbsent(
              target.name(), name -> database == null ? Optional.empty() : database.queue(target)));
    } catch (StoreException e) {
      return of(target, details, Optional.empty()) + " (" + e.getMessage() + ")";
    }
  }

  private String of(Target target, ProposalDetails details, Optional<QueueState> stored) {
    Proposal proposal = details.proposal();
    Instant now = Instant.now();
    // Heartbeats are not available here, so assume that a merger is running.
    var merger = new QueueContext.LastHeartbeat(new Report.Heartbeat("", 1, List.of()), now);
    var context =
        new QueueContext(now, Policy.of(target, StopCondition.NEVER, null), List.of(merger), now);
    QueueView view = QueueView.of(stored.orElse(QueueState.empty(target.name(), "show")), context);
    Change change = proposal.change();
    Optional<String> verdict =
        view.verdicts().stream()
            .filter(v -> v.change().proposal().equals(proposal.id()))
            .filter(v -> proposal.approval() == null || v.change().sameApproval(change))
            .findFirst()
            .map(
                v ->
                    v.summary().startsWith(v.type() + " ")
                        ? v.summary()
                        : v.type() + ": " + v.summary());
    if (proposal.status() != Status.APPROVED) {
      Optional<String> lacks =
          forges.of(target).pullRequests().flatMap(it -> it.whyWaiting(proposal));
      if (lacks.isPresent()) {
        return lacks.get();
      }
      return "its status is %s, and only Approved proposals land".formatted(proposal.status())
          + verdict.map(last -> "; it was last " + last).orElse("");
    }
    return view.entries().stream()
        .filter(entry -> entry.candidate().change().sameApproval(change))
        .findFirst()
        .map(entry -> "queued: " + entry.why())
        .or(() -> verdict)
        .orElseGet(() -> predict(target, details, context, view));
  }

  private String predict(
      Target target, ProposalDetails details, QueueContext context, QueueView now) {
    Proposal proposal = details.proposal();
    Optional<Notice> notice = Notice.latest(details.commentTexts(), proposal.change());
    if (notice.filter(it -> it.type() == Event.Type.CANCELLED).isPresent()) {
      return "cancelled " + notice.get().reason() + "; approve it again, or retry it";
    }
    Candidate candidate = new Admission(target, forges).candidate(proposal);
    QueueState empty = QueueState.empty(now.target(), "show");
    String paused = now.paused();
    Step step =
        MergeQueue.apply(empty, new Input.Polled(context.now(), List.of(candidate)), context);
    QueueView view = QueueView.of(step.state(), context);
    if (!view.verdicts().isEmpty()) {
      return "it will be rejected: " + view.verdicts().get(0).summary();
    }
    return view.entries().stream()
        .filter(QueueView.Entry::held)
        .findFirst()
        .map(entry -> "approved, but held: " + entry.why())
        .or(() -> notice.map(it -> "approved, but " + it.type() + ": " + it.reason()))
        .orElse(
            paused == null
                ? "approved; the next poll or run will queue it"
                : "approved, but the target is paused: " + paused);
  }
}
