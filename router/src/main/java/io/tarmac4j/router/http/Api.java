package io.tarmac4j.router.http;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.router.core.Core;
import io.tarmac4j.router.requests.Requests;
import io.tarmac4j.router.status.Audience;
import io.tarmac4j.router.status.Board;
import io.tarmac4j.router.status.StatusJson;
import io.tarmac4j.router.store.StoreException;
import java.util.List;
import java.util.concurrent.Semaphore;

/** Health, status and requests, as JSON. */
final class Api {
  /** Fewer than the server's threads, so that a slow forge leaves some for everything else. */
  private static final int MOST_SLOW = HttpPort.THREADS - 8;

  private final Config config;
  private final Core core;
  private final Board board;
  private final Requests requests;
  private final Semaphore slow = new Semaphore(MOST_SLOW);

  Api(Config config, Core core, Board board, Requests requests) {
    this.config = config;
    this.core = core;
    this.board = board;
    this.requests = requests;
  }

  /** Anyone may ask, so the answer gives no detail. */
  Answer health() {
    try {
      core.store().outbox().isEmpty();
      return core.mergers().roll().listeningSince() == null
          ? Answer.refusal(503, "waiting for the broker")
          : Answer.reply(200, Reply.done("ready"));
    } catch (StoreException e) {
      return Answer.refusal(503, "waiting for the database");
    }
  }

  Answer status(Call call, Audience audience) {
    String name = call.parameter("target");
    List<Target> targets =
        name.isEmpty() ? config.targets() : config.findTarget(name).stream().toList();
    return targets.isEmpty() && !name.isEmpty()
        ? Answer.refusal(404, "no target is named " + name)
        : Answer.json(200, StatusJson.of(board, targets, audience, Integer.MAX_VALUE));
  }

  Answer request(Call call) {
    if (call.body().length > Request.MAX_BYTES) {
      return Answer.refusal(413, "a request may have at most " + Request.MAX_BYTES + " bytes");
    }
    Request asked = Request.parse(call.text());
    Request request = asked.from(requireNonNullElse(asked.requester(), "http"), asked.channel());
    if (requests.forgeNeededBy(request).isEmpty()) {
      return answer(request);
    }
    if (!slow.tryAcquire()) {
      return Answer.refusal(503, MOST_SLOW + " requests are waiting for a forge; ask again later")
          .with("Retry-After", "5");
    }
    try {
      return answer(request);
    } finally {
      slow.release();
    }
  }

  private Answer answer(Request request) {
    Reply reply = requests.answer(request);
    return Answer.reply(reply.ok() ? 200 : 422, reply);
  }
}
