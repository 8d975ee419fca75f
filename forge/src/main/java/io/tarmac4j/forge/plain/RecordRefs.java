package io.tarmac4j.forge.plain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.UUID;

/**
 * Where records live: {@code refs/tarmac/proposals/TARGET/BRANCH}. Each name becomes one ASCII path
 * segment, so that {@code a} and {@code a/b} can both have a record on any file system.
 */
final class RecordRefs {
  static final String ROOT = "refs/tarmac/proposals/";

  private static final int LONGEST = 200;

  private RecordRefs() {}

  static String prefix(String target) {
    return ROOT + segment(target) + "/";
  }

  static String of(String target, String branch) {
    return prefix(target) + segment(branch);
  }

  /** Whether a record's ref has this branch as its source or its target. */
  static boolean involves(String ref, String branch) {
    return ref.startsWith(prefix(branch)) || ref.endsWith("/" + segment(branch));
  }

  private static String segment(String name) {
    var segment = new StringBuilder();
    for (byte next : name.getBytes(UTF_8)) {
      if (next > 0 && (Character.isLetterOrDigit(next) || "._-".indexOf(next) >= 0)) {
        segment.append((char) next);
      } else {
        segment.append('%').append(HexFormat.of().withUpperCase().toHexDigits(next));
      }
    }
    return segment.length() <= LONGEST
        ? segment.toString()
        : segment.substring(0, LONGEST - 37) + "+" + UUID.nameUUIDFromBytes(name.getBytes(UTF_8));
  }
}
