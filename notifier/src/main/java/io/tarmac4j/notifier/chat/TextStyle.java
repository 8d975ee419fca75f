package io.tarmac4j.notifier.chat;

import java.util.regex.Pattern;

/** Writes text in a network's markup. All text from users passes through it, to be escaped. */
@FunctionalInterface
public interface TextStyle {
  TextStyle PLAIN = (emphasis, text) -> text;

  /** Control characters, line separators, and marks that change the direction of text. */
  Pattern CONTROLS =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]+");

  /** How a piece of text stands out. */
  enum Emphasis {
    NONE,
    BOLD,
    GREEN,
    RED,
    ORANGE,
    TEAL;

    String in(TextStyle style, String text) {
      return style.markUp(this, oneLine(text));
    }
  }

  /** Escapes and marks up text that has no control characters. */
  String markUp(Emphasis emphasis, String text);

  /** Escapes any text, without emphasis. */
  default String plain(String text) {
    return Emphasis.NONE.in(this, text);
  }

  /** The text cut between characters, with three dots if it is too long. */
  static String shortened(String text, int width) {
    return text.codePointCount(0, text.length()) <= width
        ? text
        : text.substring(0, text.offsetByCodePoints(0, width - 3)) + "...";
  }

  /** The text as one line, with nothing that a server, client or terminal would interpret. */
  static String oneLine(String text) {
    return CONTROLS.matcher(text).replaceAll(" ").strip();
  }
}
