package io.tarmac4j.merger.message;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the bugs that messages claim to fix, as in {@code LP: #12, #34}. */
public final class Bugs {
  /** The most that one proposal may fix. */
  public static final int MOST = 1000;

  private static final Pattern CLAIM =
      Pattern.compile("(?i)\\bLP:\\s*+#\\d++(?:\\s*+,\\s*+#\\d++)*+");
  private static final Pattern NUMBER = Pattern.compile("#0*([1-9]\\d{0,14})\\b");

  private Bugs() {}

  /** The linked bugs and those that the messages name, in ascending order. */
  public static List<Long> of(Collection<Long> linked, Collection<String> messages) {
    Stream<Long> named =
        messages.stream()
            .flatMap(message -> CLAIM.matcher(message).results())
            .flatMap(claim -> NUMBER.matcher(claim.group()).results())
            .map(number -> Long.valueOf(number.group(1)));
    return Stream.concat(linked.stream(), named).distinct().limit(MOST).sorted().toList();
  }
}
