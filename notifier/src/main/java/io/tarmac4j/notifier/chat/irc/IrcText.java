package io.tarmac4j.notifier.chat.irc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.notifier.chat.TextStyle;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.text.BreakIterator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** IRC's rules for text: length and markup. */
final class IrcText {
  /** Of a line's 512 bytes, the rest is left for the command and the sender that a server adds. */
  private static final int MAX_BYTES = 390;

  private static final Pattern CONTROLS_BUT_STYLE =
      Pattern.compile("[\\p{Cc}&&[^\\x02\\x03\\x0F]]+");

  private IrcText() {}

  static String markUp(TextStyle.Emphasis emphasis, String text) {
    String code =
        switch (emphasis) {
          case NONE -> "";
          case BOLD -> "\002";
          case GREEN -> "\00303";
          case RED -> "\00304";
          case ORANGE -> "\00307";
          case TEAL -> "\00310";
        };
    return code.isEmpty() ? text : code + text + "\017";
  }

  static String withoutStyle(String text) {
    return text.replaceAll("\\x03\\d\\d|[\\x02\\x0F]", "");
  }

  /** Breaks text into lines that each begin with the prefix and fit a message to the recipient. */
  static List<String> wrap(String recipient, String prefix, String text) {
    int room = Math.max(32, MAX_BYTES - bytes(recipient) - bytes(prefix));
    var lines = new ArrayList<String>();
    String rest = text;
    while (!rest.isBlank()) {
      int end = breakBefore(rest, fitting(rest, room));
      lines.add(prefix + rest.substring(0, end).stripTrailing());
      rest = rest.substring(end).stripLeading();
    }
    return lines;
  }

  /** A PRIVMSG command. No text can end it early, or make it a CTCP request. */
  static String privmsg(String recipient, String text) {
    String line = CONTROLS_BUT_STYLE.matcher(text).replaceAll(" ");
    return "PRIVMSG " + recipient + " :" + line.substring(0, fitting(line, MAX_BYTES));
  }

  /** How many of the characters fit in {@code room} bytes. */
  private static int fitting(String text, int room) {
    var chars = CharBuffer.wrap(text);
    var encoder = UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE);
    encoder.encode(chars, ByteBuffer.allocate(room), true);
    return chars.position();
  }

  private static int breakBefore(String text, int limit) {
    if (limit == text.length()) {
      return limit;
    }
    int space = text.lastIndexOf(' ', limit);
    if (space > limit / 2) {
      return space;
    }
    var characters = BreakIterator.getCharacterInstance(Locale.ROOT);
    characters.setText(text);
    int boundary = characters.isBoundary(limit) ? limit : characters.preceding(limit);
    return boundary > 0 ? boundary : limit;
  }

  private static int bytes(String text) {
    return text.getBytes(UTF_8).length;
  }
}
