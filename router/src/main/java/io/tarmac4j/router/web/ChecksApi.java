package io.tarmac4j.router.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.router.ci.CiWatcher;
import java.util.List;
import java.util.Locale;

/** {@code POST /api/checks}: an outside CI's result for a staged commit. */
record ChecksApi(Config config, CiWatcher ci) {
  static final String PATH = "/api/checks";
  private static final int MAX_BYTES = 16 * 1024;
  private static final int MAX_NAME = 255;

  WebResponse receive(WebRequest call) {
    List<Target> allowed =
        config.targets().stream()
            .filter(target -> AccessControl.hasBearer(call, target.find(Keys.CI_TOKEN)))
            .toList();
    if (allowed.isEmpty()) {
      return unauthorized();
    } else if (call.body().length() > MAX_BYTES) {
      return WebResponse.refusal(413, "a result may have at most " + MAX_BYTES + " bytes");
    }
    JsonNode body = Json.object(call.body().toString(UTF_8).replaceFirst("^\uFEFF", ""));
    Target target = config.findTarget(text(body, "target")).orElse(null);
    if (target == null) {
      return WebResponse.refusal(404, "no target is named " + text(body, "target"));
    } else if (allowed.stream().noneMatch(it -> it.name().equals(target.name()))) {
      return unauthorized();
    }
    String commit = text(body, "commit").toLowerCase(Locale.ROOT);
    if (!commit.matches("[0-9a-f]{40}")) {
      throw new MalformedException("commit must be a full id of 40 hex digits");
    }
    CommitCheck check = check(body);
    try {
      if (!ci.post(target, commit, check)) {
        return WebResponse.refusal(409, commit + " is not staged for " + target + " now");
      }
    } catch (ForgeException e) {
      return WebResponse.refusal(503, "the repository cannot be read").with("Retry-After", "5");
    }
    boolean required =
        CommitCheck.required(target.get(Keys.CI_CHECKS), List.of(check)).contains(check);
    return WebResponse.reply(
        200, Reply.done(required ? "recorded" : "ignored, since ci_checks does not name it"));
  }

  private static CommitCheck check(JsonNode body) {
    String name = text(body, "name");
    if (name.length() > MAX_NAME || name.chars().anyMatch(Character::isISOControl)) {
      throw new MalformedException("name must be one line of at most " + MAX_NAME + " characters");
    }
    CommitCheck.State state =
        switch (text(body, "state").toLowerCase(Locale.ROOT)) {
          case "pending" -> CommitCheck.State.PENDING;
          case "success" -> CommitCheck.State.SUCCESS;
          case "failure" -> CommitCheck.State.FAILURE;
          case "cancelled", "error" -> CommitCheck.State.CANCELLED;
          default ->
              throw new MalformedException(
                  "state must be pending, success, failure, cancelled or error");
        };
    return new CommitCheck(name, state, body.path("url").textValue());
  }

  private static String text(JsonNode body, String field) {
    String text = body.path(field).textValue();
    if (text == null || text.isBlank()) {
      throw new MalformedException(field + " must be given, as a string");
    }
    return text.strip();
  }

  private static WebResponse unauthorized() {
    return WebResponse.refusal(401, "send the target's ci_token as Authorization: Bearer TOKEN")
        .with("WWW-Authenticate", "Bearer");
  }
}
