package io.tarmac4j.router.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Prepares logs and diffs for a page. */
public final class Listing {
  /** Colours and cursor movements, and other controls that a browser would show as boxes. */
  private static final Pattern TERMINAL =
      Pattern.compile("\\e\\[[0-9;?]*[ -/]*[@-~]|[\\p{Cc}&&[^\\n\\t]]");

  private Listing() {}

  /** A line of a diff; its kind is "file", "hunk", "added", "removed" or "context". */
  public record Line(String kind, String text) {}

  public static String plain(String log) {
    return TERMINAL.matcher(log.replaceAll("\\r\\n?", "\n")).replaceAll("");
  }

  public static List<Line> diff(String diff) {
    List<Line> lines = new ArrayList<>();
    boolean inHunk = false;
    for (String line : diff.lines().toList()) {
      inHunk = line.startsWith("@@") || (inHunk && !line.startsWith("diff "));
      lines.add(new Line(inHunk ? kindInHunk(line) : "file", line));
    }
    return lines;
  }

  private static String kindInHunk(String line) {
    return switch (line.isEmpty() ? ' ' : line.charAt(0)) {
      case '@' -> "hunk";
      case '+' -> "added";
      case '-' -> "removed";
      default -> "context";
    };
  }
}
