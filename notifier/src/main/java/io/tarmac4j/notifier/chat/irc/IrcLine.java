package io.tarmac4j.notifier.chat.irc;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.schwering.irc.lib.IRCParser;

/** One line from the server. The user and host of a sender that is a server are empty. */
record IrcLine(Map<String, String> tags, IrcUser sender, String command, List<String> parameters) {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(.?)");
  private static final Map<String, String> ESCAPED =
      Map.of(":", ";", "s", " ", "r", "\r", "n", "\n");

  /** Empty when the line is no IRC message. */
  static Optional<IrcLine> parse(String text) {
    try {
      int start = text.startsWith("@") ? text.indexOf(' ') + 1 : 0;
      var parser = new IRCParser(text.substring(start).stripLeading(), true);
      var sender =
          new IrcUser(
              Objects.requireNonNullElse(parser.getNick(), ""),
              Objects.requireNonNullElse(parser.getUsername(), ""),
              Objects.requireNonNullElse(parser.getHost(), ""));
      var parameters =
          IntStream.rangeClosed(1, parser.getParameterCount()).mapToObj(parser::getParameter);
      return Optional.of(
          new IrcLine(
              start == 0 ? Map.of() : tags(text.substring(1, start - 1)),
              sender,
              parser.getCommand().toUpperCase(Locale.ROOT),
              parameters.toList()));
    } catch (IndexOutOfBoundsException malformed) {
      return Optional.empty();
    }
  }

  private static Map<String, String> tags(String text) {
    var tags = new HashMap<String, String>();
    for (String tag : text.split(";", -1)) {
      String[] parts = tag.split("=", 2);
      tags.put(parts[0], parts.length == 2 ? unescape(parts[1]) : "");
    }
    return tags;
  }

  private static String unescape(String value) {
    return ESCAPE
        .matcher(value)
        .replaceAll(it -> Matcher.quoteReplacement(ESCAPED.getOrDefault(it.group(1), it.group(1))));
  }

  /** Counted from 0; empty when there is none. */
  String parameter(int index) {
    return index >= 0 && index < parameters.size() ? parameters.get(index) : "";
  }

  String last() {
    return parameter(parameters.size() - 1);
  }

  /** When it happened by the server's clock, if the server says. */
  Optional<Instant> time() {
    try {
      return Optional.ofNullable(tags.get("time")).map(Instant::parse);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** Whether the server marks it as history: it is in a batch, or from before {@code arrival}. */
  boolean isReplay(Instant arrival) {
    return tags.containsKey("batch") || time().filter(arrival::isAfter).isPresent();
  }
}
