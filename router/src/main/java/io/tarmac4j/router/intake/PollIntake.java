package io.tarmac4j.router.intake;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ForgePoll;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Asker;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import io.tarmac4j.router.dispatch.QueueDispatcher;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.view.QueueSummary;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Passes what a poll found to the queue, and answers the commands that came in comments. */
public record PollIntake(Forges forges, QueueDispatcher queues, PositionPublisher positions) {
  public void admit(Target target, Instant began, ForgePoll poll) {
    var admission = new Admission(target, forges);
    List<Candidate> candidates =
        poll.approved().stream()
            .map(it -> admission.candidate(it).askedBy(commander(target, it)))
            .toList();
    // Cancellations go first, because the poll may hold an approval that followed one.
    poll.commands().stream().filter(PollIntake::isCancel).forEach(it -> answer(target, it));
    queues.apply(target, new Input.Polled(began, candidates, poll.priorities(), poll.alone()));
    List<ForgePoll.Command> commands = poll.commands();
    for (int i = 0; i < commands.size(); i++) {
      ForgePoll.Command command = commands.get(i);
      boolean cancelled =
          commands.stream()
              .skip(i)
              .anyMatch(it -> isCancel(it) && it.proposal().id().equals(command.proposal().id()));
      if (cancelled && command.request().command() == RequestType.TRY) {
        reply(target, command, "This try was cancelled before it began.");
      } else if (!isCancel(command)) {
        answer(target, command);
      }
    }
    if (!candidates.isEmpty()) {
      positions.watch(target);
    }
  }

  private @Nullable List<Asker> commander(Target target, Proposal proposal) {
    return forges
        .of(target)
        .pullRequests()
        .flatMap(it -> it.commander(proposal))
        .map(name -> List.of(new Asker(name, null)))
        .orElse(null);
  }

  private static boolean isCancel(ForgePoll.Command command) {
    return command.request().command() == RequestType.CANCEL;
  }

  private void answer(Target target, ForgePoll.Command command) {
    Request request = command.request();
    Proposal proposal = command.proposal();
    String who = Objects.requireNonNull(request.requester());
    switch (request.command()) {
      case TRY -> {
        var change =
            new Change(
                proposal.id(), proposal.url(), request.commit(), proposal.change().approvedAt());
        queues.apply(
            target,
            new Input.Try(new Admission(target, forges).candidate(proposal).with(change), who));
        reply(target, command, "Trying " + request.commit() + "; it will not land.");
      }
      case CANCEL -> {
        boolean stopped = !queues.apply(target, new Input.Cancel(proposal.id(), who)).isEmpty();
        reply(target, command, stopped ? "It is cancelled." : "There is nothing to cancel.");
      }
      default -> reply(target, command, status(new QueueSummary(queues.view(target)), proposal));
    }
  }

  private static String status(QueueSummary queue, Proposal proposal) {
    return queue
        .entry(proposal.id())
        .map(
            entry ->
                "Queued at position %d: %s.".formatted(queue.position(proposal.id()), entry.why()))
        .or(
            () ->
                queue
                    .verdict(proposal.id())
                    .map(it -> "Not queued; it was %s: %s.".formatted(it.type(), it.summary())))
        .orElse("It is approved, and not yet queued.");
  }

  private void reply(Target target, ForgePoll.Command command, String text) {
    try {
      forges.of(target).pullRequests().orElseThrow().answer(command, text);
    } catch (ForgeException e) {
      if (e.kind() != ForgeException.Kind.PERMANENT) {
        throw e;
      }
      LoggerFactory.getLogger(PollIntake.class)
          .warn("{}: cannot answer: {}", target, e.getMessage());
    }
  }
}
