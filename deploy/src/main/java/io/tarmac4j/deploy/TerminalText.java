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

  public static void println(String text) {
    System.out.println(text(text));
  }

  /** Indents every line but the first, so that none can be mistaken for the bot's own output. */
  public static String hanging(String text) {
    return text(text).stripTrailing().replace("\n", "\n    ");
  }
}
