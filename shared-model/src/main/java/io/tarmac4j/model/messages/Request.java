package io.tarmac4j.model.messages;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Something that a person or another system asks of the router.
 *
 * @param target the target; may be left out when only one is in question
 * @param proposal a number, a URL or a branch name; for {@code help}, the command to explain
 * @param commit for {@code land}, the commit to approve, perhaps abbreviated; by default the tip
 * @param priority for {@code land}; higher goes first, and the default is 0. For {@code pause}, the
 *     lowest that still lands
 * @param reason for {@code pause}, why
 * @param id makes a repeat harmless: it gets the first one's reply and does nothing
 * @param channel for a request from chat, the conversation's {@code Channel.address}. The reply
 *     then leaves out private proposals, and a channel's request concerns only its targets
 * @param alone for {@code land}, true to keep it out of batches. False is stored as null
 */
public record Request(
    RequestType command,
    @Nullable String target,
    @Nullable String proposal,
    @Nullable String commit,
    @Nullable Integer priority,
    @Nullable String reason,
    @Nullable String id,
    @Nullable String requester,
    @Nullable String channel,
    @Nullable Boolean alone) {

  public static final int MAX_BYTES = 64 * 1024;

  /** The most characters that one of its fields may have. */
  public static final int MAX_FIELD = 1000;

  static final Pattern COMMIT = Pattern.compile("[0-9a-fA-F]{4,40}");

  /** Refuses, with a {@link MalformedException}, what no router could act on. */
  public Request {
    if (command.needsProposal() && proposal == null) {
      throw new MalformedException(command + " needs a proposal");
    }
    if (commit != null && !COMMIT.matcher(commit).matches()) {
      throw new MalformedException("a commit is 4 to 40 hexadecimal digits");
    }
    commit = commit == null ? null : commit.toLowerCase(Locale.ROOT);
    alone = Objects.equals(alone, true) ? alone : null;
  }

  /** A request with only a command, a target and a proposal. */
  public static Request of(
      RequestType command, @Nullable String target, @Nullable String proposal) {
    return new Request(command, target, proposal, null, null, null, null, null, null, null);
  }

  /** Reads a request that anyone may have written, or throws {@link MalformedException}. */
  public static Request parse(@Nullable String json) {
    if (json != null && json.getBytes(UTF_8).length > MAX_BYTES) {
      throw new MalformedException("a request may have at most " + MAX_BYTES + " bytes");
    }
    JsonNode fields = Json.object(json);
    String name = text(fields, "command");
    RequestType command =
        RequestType.find(name == null ? "" : name)
            .orElseThrow(
                () ->
                    new MalformedException(
                        "\"command\" must be one of " + Arrays.toString(RequestType.values())));
    return new Request(
        command,
        text(fields, "target"),
        text(fields, "proposal"),
        text(fields, "commit"),
        priority(text(fields, "priority")),
        text(fields, "reason"),
        text(fields, "id"),
        text(fields, "requester"),
        text(fields, "channel"),
        flag(fields, "alone"));
  }

  public Request withTarget(String name) {
    return new Request(
        command, name, proposal, commit, priority, reason, id, requester, channel, alone);
  }

  /** This request with its sender named, and a fresh id unless it has one. */
  public Request from(String who, @Nullable String where) {
    String key = id == null ? UUID.randomUUID().toString() : id;
    return from(who, where, key);
  }

  public Request from(@Nullable String who, @Nullable String where, @Nullable String key) {
    return new Request(command, target, proposal, commit, priority, reason, key, who, where, alone);
  }

  static @Nullable Integer priority(@Nullable String text) {
    if (text != null && !text.matches("[-+]?[0-9]{1,9}")) {
      throw new MalformedException("a priority is a whole number of at most nine digits");
    }
    return text == null ? null : Integer.valueOf(text);
  }

  private static @Nullable String text(JsonNode fields, String name) {
    JsonNode value = fields.path(name);
    if (value.isMissingNode() || value.isNull()) {
      return null;
    }
    if (!value.isTextual() && !value.isIntegralNumber()) {
      throw new MalformedException("\"" + name + "\" must be a string or a whole number");
    }
    String text = value.asText().strip();
    if (text.length() > MAX_FIELD) {
      throw new MalformedException(
          "\"" + name + "\" may have at most " + MAX_FIELD + " characters");
    }
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new MalformedException("\"" + name + "\" may hold no control characters");
    }
    return text.isEmpty() ? null : text;
  }

  private static boolean flag(JsonNode fields, String name) {
    JsonNode value = fields.path(name);
    if (!value.isMissingNode() && !value.isNull() && !value.isBoolean()) {
      throw new MalformedException("\"" + name + "\" must be true or false");
    }
    return value.asBoolean();
  }
}
