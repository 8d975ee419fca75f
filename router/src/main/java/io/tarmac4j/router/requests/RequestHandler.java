package io.tarmac4j.router.requests;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import io.tarmac4j.router.ci.RemoteBranches;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.intake.Poller;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.status.StatusCache;
import io.tarmac4j.router.status.StatusJson;
import io.tarmac4j.router.status.StatusText;
import io.tarmac4j.router.store.UnreadableQueueException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers every request, wherever it came from. */
public final class RequestHandler {
  private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);
  private static final int BRIEF = 10;

  private final Forges forges;
  private final RouterCore core;
  private final StatusCache board;
  private final Poller poller;
  private final RequestScope scope;
  private final ProposalRequests proposals;

  public RequestHandler(Forges forges, RouterCore core, StatusCache board, Poller poller) {

    this.forges = forges;
    this.core = core;
    this.board = board;
    this.poller = poller;
    this.scope = new RequestScope(core.config());
    this.proposals =
        new ProposalRequests(
            forges, core.queues(), board, poller::now, new RemoteBranches(core.config()));
  }

  /** The target whose forge the answer must wait for, if any. */
  public Optional<Target> forgeNeededBy(Request request) {
    if (!request.command().needsProposal()) {
      return Optional.empty();
    }
    try {
      Target target = scope.target(request);
      boolean quick =
          request.command() == RequestType.CANCEL
              && proposals.queuedId(target, RequestScope.proposal(request)).isPresent();
      return quick ? Optional.empty() : Optional.of(target);
    } catch (RefusalException needsNoForge) {
      return Optional.empty();
    }
  }

  /**
   * Does what is asked, unless its id has been answered before.
   *
   * @throws StoreException if the database is out; the request may then be repeated
   */
  public Reply answer(Request request) {
    String id = request.id();
    try {
      // Status and poll requests are safe to repeat, and a stored reply would be out of date.
      return id == null || !request.command().changes() || request.command() == RequestType.POLL
          ? settle(request)
          : core.store()
              .replies()
              .once(id, fingerprint(request), board.now(), () -> settle(request));
    } catch (ForgeException outage) {
      // Not remembered, so that the same id can be sent again.
      return refused("the forge failed, so ask again later: " + outage.getMessage());
    } catch (UnreadableQueueException e) {
      return refused(ErrorMessages.describe(e));
    }
  }

  /** Changes a queued proposal's priority. Unlike a land request, this approves nothing. */
  public Reply prioritize(Target target, String proposal, int priority, String requester) {
    core.queues().apply(target, new Input.Prioritize(proposal, priority));
    if (board.summary(target, Audience.TRUSTED).entry(proposal).isEmpty()) {
      return refused(proposal + " is not queued");
    }
    LOG.info("{} gave {} of {} priority {}", requester, proposal, target, priority);
    return Reply.done(proposal + " has priority " + priority);
  }

  /** The request without its id, sender and channel. */
  private static String fingerprint(Request request) {
    return Json.write(request.from(null, null, null));
  }

  private Reply settle(Request request) {
    Reply reply;
    try {
      reply = carryOut(request);
    } catch (RefusalException e) {
      reply = refused(ErrorMessages.describe(e));
    } catch (ForgeException e) {
      if (e.kind() != ForgeException.Kind.PERMANENT) {
        throw e;
      }
      reply = refused(ErrorMessages.describe(e));
    }
    if (request.command().changes()) {
      String who = RequestScope.requester(request);
      LOG.info("{} asked to {}: {}", who, request.command(), reply.message());
    }
    return reply;
  }

  private Reply refused(String why) {
    return Reply.refused(Formats.line(core.config().scrub(why)));
  }

  private Reply carryOut(Request request) {
    return switch (request.command()) {
      case LAND -> proposals.land(scope.target(request), request);
      case RETRY -> proposals.retry(scope.target(request), request);
      case TRY -> proposals.tryBuild(scope.target(request), request);
      case CANCEL -> proposals.cancel(scope.target(request), request);
      case PAUSE -> pause(scope.target(request), request);
      case RESUME -> resume(scope.target(request), request);
      case POLL -> poll(scope.targets(request));
      case STATUS -> status(request, target -> RequestScope.audience(request, target));
      case HELP -> Reply.done(RequestType.help(request.proposal()));
    };
  }

  private Reply pause(Target target, Request request) {
    var pause =
        new Input.Pause(RequestScope.requester(request), request.reason(), request.priority());
    boolean changed = !core.queues().apply(target, pause).isEmpty();
    Integer lowest = request.priority();
    String except = lowest != null && lowest >= 1 ? " below priority " + lowest : "";
    return Reply.done(target.name() + (changed ? " paused" : " is paused already") + except);
  }

  private Reply resume(Target target, Request request) {
    var resume = new Input.Resume(RequestScope.requester(request));
    boolean changed = !core.queues().apply(target, resume).isEmpty();
    String frozen = core.queues().view(target).paused();
    if (frozen != null) {
      return changed
          ? Reply.done(target.name() + " resumed, but is still " + frozen)
          : Reply.refused(
              target.name()
                  + " is "
                  + frozen
                  + "; only a change of its freeze key ends that sooner");
    }
    return Reply.done(target.name() + (changed ? " resumed" : " is not paused"));
  }

  private Reply poll(List<Target> targets) {
    targets.forEach(poller::soon);
    return Reply.done("polling " + RequestScope.names(targets));
  }

  /** Answers a status request from a reader who need not be allowed to ask for changes. */
  public Reply read(@Nullable String target, @Nullable String proposal, Audience audience) {
    try {
      return status(Request.of(RequestType.STATUS, target, proposal), any -> audience);
    } catch (RefusalException | UnreadableQueueException e) {
      return refused(ErrorMessages.describe(e));
    }
  }

  private Reply status(Request request, Function<Target, Audience> audience) {
    List<Target> targets = scope.targets(request);
    StatusText text = new StatusText(board, audience);
    String name = request.proposal();
    String message =
        name == null
            ? text.of(targets)
            : about(targets, name, audience).orElseGet(() -> unqueued(targets, name, audience));
    boolean chat = request.channel() != null;
    return new Reply(
        true,
        message,
        chat ? null : StatusJson.of(board, targets, audience.apply(targets.get(0)), BRIEF));
  }

  private Optional<String> about(
      List<Target> targets, String name, Function<Target, Audience> audience) {
    Function<Target, Optional<String>> waits =
        target ->
            forges
                .of(target)
                .pullRequests()
                .flatMap(it -> it.waitingAtLastPoll(name))
                .filter(it -> audience.apply(target).sees(it.proposal().isPrivate()))
                .map(it -> it.proposal().id() + " is approved, but waits: " + it.reason());
    return new StatusText(board, audience)
        .of(targets, name, waits)
        .or(
            () ->
                name.matches("[#!]\\d+")
                    ? about(targets, name.substring(1), audience)
                    : Optional.empty());
  }

  /** From the last previews, since status never waits for a forge. */
  private String unqueued(List<Target> targets, String name, Function<Target, Audience> audience) {
    return targets.stream()
        .flatMap(
            target ->
                core.store().previews().find(target.name(), name).stream()
                    .filter(row -> audience.apply(target).sees(row.proposal().isPrivate())))
        .filter(row -> row.proposal().status() != Status.APPROVED)
        .findFirst()
        .map(row -> row.proposal().status() + (row.conflicting() ? ", and it conflicts" : ""))
        .map(status -> name + " is not queued: its status is " + status)
        .orElse(name + " is not queued, and has no recent verdict");
  }
}
