package io.tarmac4j.deploy;

import java.util.regex.Pattern;

/** Makes other people's text safe to show. */
public final class TerminalText {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

  private TerminalText() {}

  /** The text without control characters, which a terminal would execute. */
  public static String text(String text) {
    return CONTROL.matcher(text).replaceAll("");
  }

  /** Indents every line but the first, so that none can be mistaken for the bot's own output. */
  public static String hanging(String text) {
    return text(text).stripTrailing().replace("\n", "\n    ");
  }

  /** A number and its noun: "1 file", "2 files". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
