package io.tarmac4j.forge.plain;

import static java.util.stream.Collectors.joining;

import java.util.regex.Pattern;

/** Matches e-mail addresses against patterns such as {@code *@example.org}, ignoring case. */
final class AddressGlob {
  private AddressGlob() {}

  /** Only {@code *} and {@code ?} are special: addresses such as {@code a[bot]@x} are common. */
  static Pattern compile(String glob) {
    return Pattern.compile(
        glob.codePoints()
            .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
            .collect(joining()),
        Pattern.CASE_INSENSITIVE);
  }
}
