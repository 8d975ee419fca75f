package io.tarmac4j.notifier.chat.irc;

import java.text.Normalizer;
import java.util.Locale;

/** Which nicks, accounts and channel names a server takes to be the same. */
enum CaseMapping {
  ASCII('Z'),
  STRICT_RFC1459(']'),
  RFC1459('^'),
  UNICODE('Z');

  private final char lastUpperCase;

  CaseMapping(char lastUpperCase) {
    this.lastUpperCase = lastUpperCase;
  }

  /** An unknown name gives ASCII, which never takes two people for one. */
  static CaseMapping named(String name) {
    return switch (name) {
      case "rfc1459" -> RFC1459;
      case "strict-rfc1459", "rfc1459-strict" -> STRICT_RFC1459;
      case "rfc7613", "rfc8265" -> UNICODE;
      default -> ASCII;
    };
  }

  String fold(String name) {
    if (this == UNICODE) {
      return Normalizer.normalize(name.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
    }
    var folded = new StringBuilder(name.length());
    name.chars()
        .forEach(c -> folded.append((char) (c >= 'A' && c <= lastUpperCase ? c + 'a' - 'A' : c)));
    return folded.toString();
  }

  boolean same(String name, String other) {
    return fold(name).equals(fold(other));
  }
}
