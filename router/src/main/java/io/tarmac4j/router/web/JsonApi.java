package io.tarmac4j.router.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.requests.RequestHandler;
import io.tarmac4j.router.status.StatusCache;
import io.tarmac4j.router.status.StatusJson;
import io.tarmac4j.router.store.StoreException;
import java.util.List;
import java.util.concurrent.Semaphore;

/** Health, status and requests, as JSON. */
final class JsonApi {
  /** Fewer than the server's threads, so that a slow forge leaves some for everything else. */
  private static final int MOST_SLOW = WebServer.THREADS - 8;

  private final RouterCore core;
  private final StatusCache board;
  private final RequestHandler requests;
  private final Semaphore slow = new Semaphore(MOST_SLOW);

  JsonApi(RouterCore core, StatusCache board, RequestHandler requests) {

    this.core = core;
    this.board = board;
    this.requests = requests;
  }

  /** Anyone may ask, so the answer gives no detail. */
  WebResponse health() {
    try {
      core.store().outbox().isEmpty();
      return core.mergers().snapshot().listeningSince() == null
          ? WebResponse.refusal(503, "waiting for the broker")
          : WebResponse.reply(200, Reply.done("ready"));
    } catch (StoreException e) {
      return WebResponse.refusal(503, "waiting for the database");
    }
  }

  WebResponse status(WebRequest call, Audience audience) {
    String name = call.parameter("target");
    List<Target> targets =
        name.isEmpty() ? core.config().targets() : core.config().findTarget(name).stream().toList();
    return targets.isEmpty() && !name.isEmpty()
        ? WebResponse.refusal(404, "no target is named " + name)
        : WebResponse.json(200, StatusJson.of(board, targets, audience, Integer.MAX_VALUE));
  }

  WebResponse statusText(WebRequest call, Audience audience) {
    String target = call.parameter("target");
    String proposal = call.parameter("proposal");
    Reply reply =
        requests.read(
            target.isEmpty() ? null : target, proposal.isEmpty() ? null : proposal, audience);
    return WebResponse.reply(reply.ok() ? 200 : 422, reply);
  }

  WebResponse request(WebRequest call) {
    if (call.body().length() > Request.MAX_BYTES) {
      return WebResponse.refusal(413, "a request may have at most " + Request.MAX_BYTES + " bytes");
    }
    Request asked = Request.parse(call.body().toString(UTF_8));
    return carryOut(asked.from(requireNonNullElse(asked.requester(), "http"), asked.channel()));
  }

  WebResponse carryOut(Request request) {
    if (requests.forgeNeededBy(request).isEmpty()) {
      return answer(request);
    }
    if (!slow.tryAcquire()) {
      return WebResponse.refusal(
              503, MOST_SLOW + " requests are waiting for a forge; ask again later")
          .with("Retry-After", "5");
    }
    try {
      return answer(request);
    } finally {
      slow.release();
    }
  }

  private WebResponse answer(Request request) {
    Reply reply = requests.answer(request);
    return WebResponse.reply(reply.ok() ? 200 : 422, reply);
  }
}
