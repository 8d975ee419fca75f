package io.tarmac4j.notifier.chat;

import io.tarmac4j.notifier.chat.irc.IrcText;

/** Marks up someone's text, having taken from it whatever markup it brought. */
public enum TextStyle {
  PLAIN,
  IRC;

  String bold(String text) {
    return mark("\002", text);
  }

  String green(String text) {
    return mark("\00303", text);
  }

  String red(String text) {
    return mark("\00304", text);
  }

  String orange(String text) {
    return mark("\00307", text);
  }

  String teal(String text) {
    return mark("\00310", text);
  }

  private String mark(String code, String text) {
    return this == PLAIN ? IrcText.plain(text) : code + IrcText.plain(text) + "\017";
  }
}
