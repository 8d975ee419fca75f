package io.tarmac4j.notifier.chat.matrix;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.TextStyle;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The content of messages: what the bot writes, and what of others' it reads. */
final class MatrixText {
  /** For each piece of text, so that a whole message stays under the server's 64 KiB. */
  private static final int MAX_CHARACTERS = 1000;

  /** How clients write a mention, whose text is the display name. */
  private static final Pattern MENTION =
      Pattern.compile("<a href=\"https://matrix\\.to/#/([^\"]+)\">([^<]+)</a>");

  private MatrixText() {}

  /** A notice, which other bots do not answer. It alerts only the people that it addresses. */
  static ObjectNode notice(Function<TextStyle, Announcement> announcement) {
    Announcement plain = announcement.apply((emphasis, text) -> shortened(text));
    List<String> users = plain.addressees().stream().filter(it -> it.matches("@.+:.+")).toList();
    return MatrixApi.json(
        Map.of(
            "msgtype",
            "m.notice",
            "body",
            plain.text().strip(),
            "format",
            "org.matrix.custom.html",
            "formatted_body",
            announcement.apply(MatrixText::html).text().strip().replace("\n", "<br>"),
            "m.mentions",
            users.isEmpty() ? Map.of() : Map.of("user_ids", users)));
  }

  /** The first line that the sender wrote themselves; empty for an edit, a notice or a file. */
  static Optional<String> said(JsonNode content, String botId) {
    if (!content.path("msgtype").asText().equals("m.text")
        || content.has("m.new_content")
        || content.path("m.relates_to").path("rel_type").asText().equals("m.replace")) {
      return Optional.empty();
    }
    return content
        .path("body")
        .asText()
        .lines()
        .filter(line -> !line.isBlank() && !line.stripLeading().startsWith(">"))
        .findFirst()
        .filter(line -> !line.startsWith("    ") && !line.startsWith("\t"))
        .map(line -> withPlainAddress(line, content, botId));
  }

  static String localPart(String userId) {
    return userId.replaceAll("^@|:.*", "");
  }

  /** Rewrites a leading mention of the bot as {@code localpart: }. */
  private static String withPlainAddress(String line, JsonNode content, String botId) {
    Matcher mention = MENTION.matcher(content.path("formatted_body").asText());
    boolean mentionsBot =
        mention.lookingAt()
            && mention.group(1).replace("%40", "@").replace("%3A", ":").equals(botId);
    String name = mentionsBot ? mention.group(2) : botId;
    return line.replaceFirst(
        "^" + Pattern.quote(name) + "[:,]?\\s", Matcher.quoteReplacement(localPart(botId) + ": "));
  }

  private static String html(TextStyle.Emphasis emphasis, String text) {
    String escaped =
        shortened(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return switch (emphasis) {
      case NONE -> escaped;
      case BOLD -> "<b>" + escaped + "</b>";
      case GREEN -> colored("#2e8540", escaped);
      case RED -> colored("#d63333", escaped);
      case ORANGE -> colored("#c76e00", escaped);
      case TEAL -> colored("#178a8a", escaped);
    };
  }

  private static String colored(String color, String html) {
    return "<span data-mx-color=\"" + color + "\">" + html + "</span>";
  }

  private static String shortened(String text) {
    return TextStyle.shortened(text, MAX_CHARACTERS);
  }
}
