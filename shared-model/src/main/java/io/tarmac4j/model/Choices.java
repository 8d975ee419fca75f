package io.tarmac4j.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Reads one of a fixed set of words as people type it. */
public final class Choices {
  private Choices() {}

  /** Finds the choice whose {@code toString} is the text, whatever its case and separators. */
  public static <T> T parse(T[] choices, String text) {
    for (T choice : choices) {
      if (plain(String.valueOf(choice)).equals(plain(text))) {
        return choice;
      }
    }
    String all = Arrays.stream(choices).map(String::valueOf).collect(Collectors.joining(", "));
    throw new IllegalArgumentException("'" + text + "' is not one of: " + all);
  }

  private static String plain(String text) {
    return text.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s_-]+", " ");
  }
}
