package io.tarmac4j.router.requests;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Asker;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.router.ci.RemoteBranches;
import io.tarmac4j.router.dispatch.QueueDispatcher;
import io.tarmac4j.router.intake.Admission;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.status.StatusCache;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Land, retry, try and cancel. */
record ProposalRequests(
    Forges forges,
    QueueDispatcher queues,
    StatusCache board,
    Consumer<Target> poll,
    RemoteBranches branches) {
  private static final Logger LOG = LoggerFactory.getLogger(ProposalRequests.class);
  private static final String HIDDEN = "the private proposal";

  Reply land(Target target, Request request) {
    return approve(target, request, RequestScope.proposal(request), request.commit());
  }

  Reply retry(Target target, Request request) {
    Proposal proposal = find(target, request);
    String name = name(target, request, proposal.id(), proposal.isPrivate());
    if (!proposal.status().isOpen() && proposal.status() != Status.REJECTED) {
      throw new RefusalException(name + " is " + proposal.status());
    }
    QueueSummary summary = board.summary(target, Audience.TRUSTED);
    if (summary.entry(proposal.id()).filter(QueueView.Entry::building).isPresent()) {
      return Reply.done(name + " is building already");
    }
    // A forge may forget the approved commit when a rejection resets the status.
    String commit =
        Optional.ofNullable(proposal.change().revision())
            .or(() -> summary.verdict(proposal.id()).map(verdict -> verdict.change().revision()))
            .orElseThrow(
                () -> new RefusalException(name + " has no approved commit to retry; use land"));
    return approve(target, request, proposal.id(), commit);
  }

  private Reply approve(Target target, Request request, String proposal, @Nullable String commit) {
    String who = RequestScope.requester(request);
    Proposal approved;
    try {
      approved = forges.forLanding(target).approve(proposal, commit, new Person(who, who, null));
    } catch (ForgeException e) {
      throw hidePrivateDetails(e, target, request, proposal);
    }
    if (approved.status() != Status.APPROVED) {
      Optional<String> why =
          forges.of(target).pullRequests().flatMap(it -> it.whyWaiting(approved));
      if (why.isPresent()) {
        boolean seen = RequestScope.audience(request, target).sees(approved.isPrivate());
        String at = Formats.commit(approved.change().revision());
        return Reply.done(
            seen
                ? "%s approved at %s, but waits: %s".formatted(approved.id(), at, why.get())
                : HIDDEN + " is approved, but waits");
      }
    }
    Candidate candidate = new Admission(target, forges).candidate(approved);
    if (request.requester() != null) {
      candidate = candidate.askedBy(List.of(new Asker(who, request.channel())));
    }
    queues.apply(
        target, new Input.Approved(candidate, request.priority(), who, request.alone() != null));
    Audience audience = RequestScope.audience(request, target);
    if (!audience.sees(approved.isPrivate())) {
      return Reply.done(HIDDEN + " is approved");
    }
    String id = approved.id();
    String at = Formats.commit(approved.change().revision());
    QueueSummary summary = board.summary(target, audience);
    Optional<QueueView.Entry> entry = summary.entry(id);
    if (entry.isPresent()) {
      String paused = summary.view().paused();
      String obstacle = entry.get().held() ? entry.get().why() : paused;
      return Reply.done(
          "%s queued at %s, position %d%s"
              .formatted(id, at, summary.position(id), obstacle == null ? "" : "; " + obstacle));
    }
    return summary
        .verdict(id)
        .filter(v -> v.type() == Event.Type.REJECTED && v.change().sameApproval(approved.change()))
        .map(v -> Reply.refused(id + " approved at " + at + ", but rejected: " + v.summary()))
        .orElseGet(() -> Reply.done(id + " approved at " + at));
  }

  Reply tryBuild(Target target, Request request) {
    String who = RequestScope.requester(request);
    Proposal proposal =
        forges
            .of(target)
            .findOrOpen(RequestScope.proposal(request), new Person(who, who, null))
            .orElseGet(() -> find(target, request));
    String name = name(target, request, proposal.id(), proposal.isPrivate());
    if (proposal.status() == Status.MERGED) {
      throw new RefusalException(name + " is Merged");
    }
    Candidate found = new Admission(target, forges).candidate(proposal);
    var tip =
        new Change(
            proposal.id(),
            proposal.url(),
            commitToStage(target, proposal),
            proposal.change().approvedAt());
    queues.apply(target, new Input.Try(found.with(tip), RequestScope.requester(request)));
    return Reply.done("trying " + name + "; it will not land");
  }

  /** An outside CI gets the commit that was there when the try was asked for, and no later one. */
  private @Nullable String commitToStage(Target target, Proposal proposal) {
    Optional<String> head = forges.of(target).pullRequests().map(it -> it.head(proposal));
    if (head.isPresent()) {
      return head.get();
    } else if (target.get(Keys.CI_CHECKS).isEmpty()) {
      return null;
    }
    return branches
        .tip(forges.of(target).source(proposal))
        .orElseThrow(() -> new RefusalException("its source branch has been deleted"));
  }

  Reply cancel(Target target, Request request) {
    Optional<String> known = queuedId(target, RequestScope.proposal(request));
    if (known.isEmpty()) {
      Proposal proposal = find(target, request);
      if (proposal.status() == Status.APPROVED) {
        // Approved since the last poll: it must be in the queue for the cancellation to stick.
        poll.accept(target);
      }
      known = queuedId(target, proposal.id());
      // An approved pull request that lacks something is not in the queue.
      String who = RequestScope.requester(request);
      if (known.isEmpty()
          && forges
              .of(target)
              .pullRequests()
              .filter(it -> it.cancel(proposal.change(), who))
              .isPresent()) {
        return Reply.done(
            name(target, request, proposal.id(), proposal.isPrivate()) + " cancelled");
      }
    }
    String id =
        known.orElseThrow(() -> new RefusalException(request.proposal() + " is not queued"));
    List<Event> events =
        queues.apply(target, new Input.Cancel(id, RequestScope.requester(request)));
    QueueSummary after = board.summary(target, Audience.TRUSTED);
    boolean isPrivate =
        events.stream().anyMatch(Event::isPrivate)
            || after.entry(id).filter(entry -> entry.candidate().isPrivate()).isPresent();
    String name = name(target, request, id, isPrivate);
    return after.position(id) > 0
        ? Reply.refused(name + " is being pushed, so it may be too late to cancel it")
        : Reply.done(name + " cancelled");
  }

  /** The id of the proposal with this name, if it is queued or being tried. */
  Optional<String> queuedId(Target target, String name) {
    QueueSummary summary = board.summary(target, Audience.TRUSTED);
    return summary
        .entry(name)
        .map(entry -> entry.candidate().change().proposal())
        .or(() -> summary.tryBuild(name).map(build -> name));
  }

  /** The forge's error may name a private proposal's branch and repository. */
  private ForgeException hidePrivateDetails(
      ForgeException fault, Target target, Request request, String name) {
    if (RequestScope.audience(request, target) == Audience.TRUSTED
        || forges.of(target).find(name).filter(Proposal::isPrivate).isEmpty()) {
      return fault;
    }
    LOG.warn("{}: cannot approve {}: {}", target, name, ErrorMessages.describe(fault));
    return new ForgeException(fault.kind(), HIDDEN + " cannot be approved; the log says why");
  }

  private Proposal find(Target target, Request request) {
    String name = RequestScope.proposal(request);
    return forges
        .of(target)
        .find(name)
        .orElseThrow(() -> new RefusalException(target.name() + " has no proposal " + name));
  }

  private static String name(Target target, Request request, String id, boolean isPrivate) {
    return RequestScope.audience(request, target).sees(isPrivate) ? id : HIDDEN;
  }
}
