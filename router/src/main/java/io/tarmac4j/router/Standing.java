package io.tarmac4j.router;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.intake.Admission;
import io.tarmac4j.router.queue.Candidate;
import io.tarmac4j.router.queue.Input;
import io.tarmac4j.router.queue.MergeQueue;
import io.tarmac4j.router.queue.Policy;
import io.tarmac4j.router.queue.QueueState;
import io.tarmac4j.router.queue.QueueView;
import io.tarmac4j.router.queue.Situation;
import io.tarmac4j.router.queue.Step;
import io.tarmac4j.router.store.Inspection;
import io.tarmac4j.router.store.StoreException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says why a proposal is or is not landing, with no broker, and without changing anything. */
public final class Standing {
  private final Forges forges;
  private final Inspection database;

  public Standing(Config config, Forges forges, Path stateDir) {
    this.forges = forges;
    this.database = new Inspection(config, stateDir);
  }

  /** One line, from the database if there is one and else from the rules of admission. */
  public String of(Target target, Proposal proposal) {
    if (proposal.status() == Status.MERGED) {
      return "it has landed";
    }
    try {
      return of(target, proposal, database.queue(target));
    } catch (StoreException e) {
      return of(target, proposal, Optional.empty()) + " (" + e.getMessage() + ")";
    }
  }

  private String of(Target target, Proposal proposal, Optional<QueueState> stored) {
    Instant now = Instant.now();
    // No heartbeat can be heard from here, and their absence is not what keeps it waiting.
    var merger = new Situation.Heard(new Report.Heartbeat("", 1, List.of()), now);
    var situation = new Situation(now, Policy.of(target, Policy.Run.SERVICE), List.of(merger), now);
    QueueState empty = QueueState.empty(target.name(), "show");
    QueueView view = MergeQueue.view(stored.orElse(empty), situation);
    Change change = proposal.change();
    Optional<String> verdict =
        view.verdicts().stream()
            .filter(v -> v.change().proposal().equals(proposal.id()))
            .filter(v -> proposal.approval() == null || v.change().sameApproval(change))
            .findFirst()
            .map(v -> v.type() + ": " + v.summary());
    if (proposal.status() != Status.APPROVED) {
      return "its status is %s, and only Approved proposals land".formatted(proposal.status())
          + verdict.map(last -> "; it was last " + last).orElse("");
    }
    return view.entries().stream()
        .filter(entry -> entry.candidate().change().sameApproval(change))
        .findFirst()
        .map(entry -> "queued: " + entry.why())
        .or(() -> verdict)
        .orElseGet(() -> foreseen(target, proposal, empty, situation, view.paused()));
  }

  private String foreseen(
      Target target,
      Proposal proposal,
      QueueState empty,
      Situation situation,
      @Nullable String paused) {
    Candidate candidate = new Admission(target, forges).candidate(proposal);
    Step step =
        MergeQueue.apply(empty, new Input.Polled(situation.now(), List.of(candidate)), situation);
    QueueView view = MergeQueue.view(step.state(), situation);
    if (!view.verdicts().isEmpty()) {
      return "it will be rejected: " + view.verdicts().get(0).summary();
    }
    return view.entries().stream()
        .filter(QueueView.Entry::held)
        .findFirst()
        .map(entry -> "approved, but held: " + entry.why())
        .orElse(
            paused == null
                ? "approved; the next poll or run will queue it"
                : "approved, but the target is paused: " + paused);
  }
}
