package io.tarmac4j.forge.pulls;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.rest.JsonFields;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * What the bot keeps hidden at the end of its own comment. Anyone who may write can edit that
 * comment, so the record is signed.
 *
 * @param key says what the comment is about, so that it is posted once
 */
record BotRecord(String key, @Nullable Grant grant, @Nullable Ending ending, @Nullable Move move) {
  /** Starts a comment whose text is indented, in case a forge strips white space from its start. */
  private static final String BEFORE_INDENT = "<!-- -->\n\n";

  private static final Pattern MARKER =
      Pattern.compile("\\n\\n<!-- tarmac/1 ([A-Za-z0-9+/=]++) (\\p{XDigit}{32}) -->\\s*\\z");

  BotRecord(String key, @Nullable Grant grant, @Nullable Ending ending) {
    this(key, grant, ending, null);
  }

  /** The bot's own push to the source branch, from the approved commit to the one that lands. */
  record Move(String from, String to) {}

  /**
   * An approval of one commit.
   *
   * @param stamp when it was given; null if that is the time of the comment that holds it
   * @param title a digest of the title then
   * @param description a digest of the description then
   * @param base the base branch then
   * @param push the id of the forge's record of the push that brought the commit, if it had one
   */
  record Grant(
      String id,
      String commit,
      String by,
      @Nullable Stamp stamp,
      String title,
      String description,
      @Nullable String base,
      @Nullable Long push,
      @Nullable Integer priority,
      @Nullable Boolean alone) {
    Grant at(Stamp time) {
      return new Grant(id, commit, by, time, title, description, base, push, priority, alone);
    }

    Stamp given() {
      return Objects.requireNonNull(stamp);
    }
  }

  /**
   * The end of an approval.
   *
   * @param ids its id, and those of the reviews and labels that may not approve again
   * @param status the proposal's status afterwards
   * @param reason one line, fit to follow a colon
   * @param failed whether it was rejected
   * @param landedAs the commit that landed it
   */
  record Ending(
      List<String> ids, Status status, String reason, boolean failed, @Nullable String landedAs) {
    static Ending of(List<String> ids, String reason) {
      return new Ending(ids, Status.NEEDS_REVIEW, reason, false, null);
    }
  }

  /** A record and the comment that it stands in. */
  record Posted(PullActivity.Comment comment, BotRecord record) {}

  /** The record in one of the bot's comments. Without a right signature only its key is kept. */
  static Optional<Posted> read(PullActivity.Comment comment, long number, Secret secret) {
    Matcher marker = MARKER.matcher(comment.body().replace("\r\n", "\n"));
    if (!marker.find()) {
      return Optional.empty();
    }
    try {
      var json = new String(Base64.getDecoder().decode(marker.group(1)), UTF_8);
      BotRecord record = Json.read(json, BotRecord.class);
      byte[] expected = sign(marker.group(1), number, secret).getBytes(UTF_8);
      if (MessageDigest.isEqual(expected, marker.group(2).getBytes(UTF_8))) {
        return Optional.of(new Posted(comment, record));
      }
      return Optional.of(
          new Posted(comment, new BotRecord(String.valueOf(record.key()), null, null)));
    } catch (IllegalArgumentException | MalformedException damaged) {
      return Optional.empty();
    }
  }

  /** The commands and reviews that a comment's record claims to be about, whoever wrote it. */
  static List<String> idsNamedIn(PullActivity.Comment comment) {
    Matcher marker = MARKER.matcher(comment.body().replace("\r\n", "\n"));
    try {
      if (!marker.find()) {
        return List.of();
      }
      JsonNode record = Json.object(new String(Base64.getDecoder().decode(marker.group(1)), UTF_8));
      return Stream.concat(
              Stream.of(record.path("key")), JsonFields.items(record.at("/ending/ids")))
          .map(JsonNode::asText)
          .toList();
    } catch (IllegalArgumentException | MalformedException damaged) {
      return List.of();
    }
  }

  static String visibleText(String body) {
    return MARKER.matcher(body).replaceFirst("").replaceFirst("^" + BEFORE_INDENT, "");
  }

  /** The body of a comment that shows this text and holds this record. */
  String body(String text, long number, Secret secret) {
    String data = Base64.getEncoder().encodeToString(Json.write(this).getBytes(UTF_8));
    return "%s%s\n\n<!-- tarmac/1 %s %s -->"
        .formatted(
            text.startsWith(" ") ? BEFORE_INDENT : "", text, data, sign(data, number, secret));
  }

  private static String sign(String data, long number, Secret secret) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret.reveal().getBytes(UTF_8), mac.getAlgorithm()));
      return HexFormat.of().formatHex(mac.doFinal((number + " " + data).getBytes(UTF_8)), 0, 16);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM has no HMAC with SHA-256", e);
    }
  }
}
