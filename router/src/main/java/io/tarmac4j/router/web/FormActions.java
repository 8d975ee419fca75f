package io.tarmac4j.router.web;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.router.requests.RequestHandler;
import io.tarmac4j.router.web.dashboard.Dashboard;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Carries out what the dashboard's buttons ask, and sends the browser back to its page. */
record FormActions(Config config, JsonApi api, RequestHandler requests, Dashboard dashboard) {
  private static final Set<String> COMMANDS =
      Set.of("cancel", "retry", "priority", "pause", "resume");
  private static final Pattern OWN_PAGE =
      Pattern.compile("(target|proposal|log)\\?[\\w%.=&+*-]{1,4000}");

  WebResponse submit(WebRequest call, String user) {
    String back = OWN_PAGE.matcher(call.field("back")).matches() ? call.field("back") : "./";
    WebResponse answer;
    try {
      answer = carryOut(call, user);
    } catch (MalformedException e) {
      answer = WebResponse.refusal(400, ErrorMessages.describe(e));
    }
    if (answer.status() == 200) {
      return WebResponse.page(303, "").with("Location", back);
    }
    String why = Json.read(answer.body(), Reply.class).message();
    return WebResponse.page(answer.status(), dashboard.refused(why, back));
  }

  private WebResponse carryOut(WebRequest call, String user) {
    String command = call.field("command");
    if (!COMMANDS.contains(command)) {
      throw new MalformedException("the dashboard has no such button");
    }
    boolean priority = command.equals("priority");
    // Read as a request, which checks each field. A priority has the fields of a land request.
    var fields = Json.mapper().createObjectNode().put("command", priority ? "land" : command);
    Stream.of("target", "proposal", "priority", "reason")
        .forEach(name -> fields.put(name, call.field(name)));
    Request request = Request.parse(fields.toString()).from(user, null);
    if (!priority) {
      return api.carryOut(request);
    }
    Target target =
        config
            .findTarget(call.field("target"))
            .orElseThrow(() -> new MalformedException("there is no such target"));
    Reply reply =
        requests.prioritize(
            target,
            requireNonNullElse(request.proposal(), ""),
            requireNonNullElse(request.priority(), 0),
            user);
    return WebResponse.reply(reply.ok() ? 200 : 422, reply);
  }
}
