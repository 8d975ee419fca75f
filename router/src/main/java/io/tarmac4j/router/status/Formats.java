package io.tarmac4j.router.status;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Times, commits and lists as people read them. */
public final class Formats {
  private Formats() {}

  /** The two largest units of a span: 45s, 3m 20s, 12m, 2h 5m, 3d 4h. */
  public static String span(Duration span) {
    long seconds = Math.max(0, span.toSeconds());
    if (seconds < 60) {
      return seconds + "s";
    } else if (seconds < 3600) {
      return seconds / 60 + "m" + (seconds < 600 ? rest(seconds % 60, "s") : "");
    } else if (seconds < 86_400) {
      return seconds / 3600 + "h" + rest(seconds / 60 % 60, "m");
    }
    return seconds / 86_400 + "d" + rest(seconds / 3600 % 24, "h");
  }

  /** When something is expected, given the time left, which may be negative. */
  public static String soon(Duration left) {
    return left.toSeconds() < 1 ? "any moment now" : "in about " + span(left);
  }

  public static String since(Instant then, Instant now) {
    return span(Duration.between(then, now));
  }

  private static String rest(long count, String unit) {
    return count == 0 ? "" : " " + count + unit;
  }

  public static String commit(@Nullable String id) {
    return id == null ? "no commit" : id.substring(0, Math.min(7, id.length()));
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** The first few names, and how many more there are of the total. */
  public static String some(Stream<String> names, int most, int total) {
    return names.limit(most).collect(Collectors.joining(", "))
        + (total > most ? " and " + (total - most) + " more" : "");
  }

  public static String some(List<String> names, int most) {
    return some(names.stream(), most, names.size());
  }

  /** Text from a forge or a remote, as one line that chat can carry. */
  public static String line(String text) {
    String line = text.replaceAll("[\\p{Cc}\\p{Z}]+", " ").strip();
    return line.codePointCount(0, line.length()) <= 350
        ? line
        : line.substring(0, line.offsetByCodePoints(0, 347)) + "...";
  }
}
