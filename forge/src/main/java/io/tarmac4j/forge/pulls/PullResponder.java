package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Does what one reading of a request calls for: records approvals and their ends, and answers. */
final class PullResponder {
  private final PullState state;
  private final PullHistory history;
  private final PullWriter writer;
  private final List<ForgePoll.Command> forQueue = new ArrayList<>();
  private boolean wrote;

  PullResponder(PullState state) {
    this.state = state;
    this.history = state.history();
    this.writer = new PullWriter(history.context);
  }

  /** Returns whether it wrote anything, so that the request must be read again. */
  boolean respond() {
    ApprovalState approvals = state.approvals();
    // With a head that lags, a good command would be refused, or a good approval voided.
    if (approvals.isSettled() || history.headLags()) {
      return false;
    }
    // A merged request's head may follow its branch, and that is no push to report.
    if (history.request.isOpen()) {
      approvals.all().forEach(this::recordEnd);
    }
    for (CommentCommand command : approvals.unanswered()) {
      Optional<String> refusal = approvals.refusal(command);
      if (refusal.isPresent()) {
        answer(command, refusal.get() + ".");
      } else {
        carryOut(command);
      }
    }
    if (history.request.isOpen()) {
      approvals.all().stream().filter(it -> ReviewApprovals.gave(it.grant())).forEach(this::record);
    }
    return wrote;
  }

  List<ForgePoll.Command> forQueue() {
    return forQueue;
  }

  private void recordEnd(ApprovalState.Given given) {
    BotRecord.Ending ending = given.ending();
    if (given.posted() == null || ending == null || state.approvals().isEndRecorded(given)) {
      return;
    }
    boolean answered =
        state.approvals().unanswered().stream().anyMatch(it -> it.type() == RequestType.CANCEL);
    if (!answered && state.approvals().latest().equals(Optional.of(given))) {
      String text = "The approval of %s is void: %s. It needs a new one.";
      writer.say(
          history,
          "void " + given.grant().id(),
          text.formatted(given.grant().commit(), ending.reason()));
    }
    writer.end(history, given, ending);
    wrote = true;
  }

  private void record(ApprovalState.Given given) {
    if (given.posted() == null) {
      // A comment with its key may be there with a record that is no longer valid.
      if (history.hasComment(given.grant().id()) && given.stands()) {
        BotRecord.Grant grant = given.grant();
        writer.post(
            history,
            PullWriter.approvedBy(grant),
            new BotRecord(UUID.randomUUID().toString(), grant, null));
      } else {
        writer.record(state, given);
      }
      wrote = true;
    }
  }

  private void carryOut(CommentCommand command) {
    switch (command.type()) {
      case LAND, RETRY ->
          state.approvals().all().stream()
              .filter(it -> it.grant().id().equals(command.id()))
              .forEach(this::record);
      case TRY -> pass(command, history.request.head(), command.id());
      case CANCEL -> cancel(command);
      default -> {
        if (state.status() == Status.APPROVED) {
          pass(command, null, command.id());
        } else {
          String why =
              state
                  .whyWaiting()
                  .map(Markdown::phrase)
                  .orElse("it is " + (state.status() == Status.MERGED ? "merged" : "closed"));
          answer(command, "This request is not queued, because " + why + ".");
        }
      }
    }
  }

  private void cancel(CommentCommand command) {
    List<ApprovalState.Given> cancelled =
        state.approvals().all().stream()
            .filter(it -> !state.approvals().isEndRecorded(it))
            .filter(
                it ->
                    it.ending() != null
                        && it.ending().reason().equals("cancelled by " + command.author()))
            .toList();
    if (cancelled.isEmpty()) {
      // A try build may be running.
      pass(command, null, command.id());
      return;
    }
    // Once the command has its answer, only these records keep the approvals from counting.
    cancelled.stream()
        .filter(it -> ReviewApprovals.gave(it.grant()) && it.posted() == null)
        .forEach(this::record);
    answer(command, "The approval is cancelled.");
    pass(command, null, null);
  }

  private void pass(CommentCommand command, @Nullable String commit, @Nullable String key) {
    Proposal proposal = state.proposal();
    var fields = Json.mapper().createObjectNode().put("command", command.type().toString());
    fields.put("target", history.context.target().name()).put("proposal", proposal.id());
    fields.put("commit", commit).put("requester", command.author());
    forQueue.add(new ForgePoll.Command(Request.parse(fields.toString()), proposal, key));
  }

  private void answer(CommentCommand command, String text) {
    writer.say(history, command.id(), text);
    wrote = true;
  }
}
