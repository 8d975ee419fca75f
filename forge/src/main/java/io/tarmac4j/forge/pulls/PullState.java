package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where a request stands.
 *
 * @param obstacle what keeps a standing approval from the queue
 */
record PullState(ApprovalState approvals, @Nullable String obstacle) {
  static final String OWN_COMMAND =
      "commands from the bot's own account are ignored; give the bot an account of its own";

  static PullState of(PullHistory history) {
    return of(history, history.context.api()::protection);
  }

  /** {@code protection} gives a branch's rules, which one poll reads only once. */
  static PullState of(PullHistory history, Function<String, Protection> protection) {
    var approvals = new ApprovalState(history);
    boolean approved = history.request.isOpen() && approvals.standing().isPresent();
    return new PullState(
        approvals,
        approved ? new LandingConditions(history, protection).obstacle().orElse(null) : null);
  }

  PullHistory history() {
    return approvals.history;
  }

  PullRequest request() {
    return approvals.history.request;
  }

  Optional<BotRecord.Ending> ending() {
    return approvals.latest().map(ApprovalState.Given::ending);
  }

  /** The standing approval, if it is this one. */
  Optional<ApprovalState.Given> standingAt(Change change) {
    return approvals.standing().filter(given -> proposal().change().sameApproval(change));
  }

  Proposal proposal() {
    PullRequest request = request();
    String description = Markdown.withoutHtmlComments(request.description()).strip();
    String subject =
        "%s (%s)"
            .formatted(
                request.title().strip(), history().context.api().reference(request.number()));
    return new Proposal(
        String.valueOf(request.number()),
        request.url(),
        status(),
        new Proposal.Source(Objects.toString(request.fork(), ""), request.branch()),
        history().prerequisite().map(branch -> new Proposal.Source("", branch)).orElse(null),
        description.isEmpty() ? subject : subject + "\n\n" + description,
        description.isEmpty() ? null : description,
        request.author(),
        approvals
            .latest()
            .map(ApprovalState.Given::grant)
            .map(it -> new Proposal.Approval(it.commit(), it.given().time(), it.by(), it.id()))
            .orElse(null),
        request.isPrivate(),
        landedAs().orElse(request.mergeCommit()));
  }

  Status status() {
    if (request().state() == PullRequest.State.MERGED || landedAs().isPresent()) {
      return Status.MERGED;
    } else if (!request().isOpen()) {
      return Status.REJECTED;
    } else if (request().draft()
        || ending().filter(it -> it.status() == Status.WORK_IN_PROGRESS).isPresent()) {
      return Status.WORK_IN_PROGRESS;
    }
    return approvals.standing().isPresent() && obstacle == null
        ? Status.APPROVED
        : Status.NEEDS_REVIEW;
  }

  /** What keeps it from being Approved, if it is open. */
  Optional<String> whyWaiting() {
    if (!status().isOpen() || approvals.standing().isPresent()) {
      return Optional.ofNullable(obstacle);
    } else if (hasWaitingCommand()) {
      return Optional.of(LandingConditions.HEAD_LAGS);
    }
    var reviews = new ReviewApprovals(history());
    Optional<BotRecord.Ending> ending =
        ending().filter(it -> approvedHead() || !reviews.hasLabel());
    if (ending.isPresent()) {
      return Optional.of("it needs a new approval: " + ending.get().reason());
    } else if (history().hasOwnCommand() && !reviews.hasLabel()) {
      return Optional.of(OWN_COMMAND);
    } else if (!reviews.hasLabel()) {
      return Optional.of(request().draft() ? "it is a draft" : "it needs an approval");
    }
    return Optional.of(
        reviews.label().isPresent()
            ? "it has the label, and needs a trusted approving review of the head"
            : "its label does not count; a trusted person must add it again");
  }

  /** Whether a command cannot be judged until the forge shows the right head. */
  boolean hasWaitingCommand() {
    return !approvals.unanswered().isEmpty() && history().headLags();
  }

  boolean approvedHead() {
    return approvals
        .latest()
        .filter(it -> it.grant().commit().equals(request().head()))
        .isPresent();
  }

  /** A request that has landed may read Closed on its forge. One that has grown since is open. */
  private Optional<String> landedAs() {
    return ending()
        .map(BotRecord.Ending::landedAs)
        .filter(it -> !request().isOpen() || approvedHead());
  }
}
