package io.tarmac4j.router.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prepares logs and diffs for a page. */
public final class Listing {
  /** Colours and cursor movements, and other controls that a browser would show as boxes. */
  private static final Pattern TERMINAL =
      Pattern.compile("\\e\\[[0-9;?]*[ -/]*[@-~]|[\\p{Cc}&&[^\\n\\t]]");

  private static final Pattern COLOUR = Pattern.compile("\\e\\[([0-9;]{0,40})m");
  private static final List<String> COLOURS =
      List.of("", "red", "green", "yellow", "blue", "magenta", "cyan", "");

  private Listing() {}

  /** A stretch of a log; its colour is empty, or one of a terminal's six. */
  public record Span(String colour, String text) {}

  /** A line of a diff; its kind is "file", "hunk", "added", "removed" or "context". */
  public record Line(String kind, String text) {}

  public static String plain(String log) {
    return TERMINAL.matcher(log.replaceAll("\\r\\n?", "\n")).replaceAll("");
  }

  /** A log in the colours that a terminal would give it. */
  public static List<Span> coloured(String log) {
    List<Span> spans = new ArrayList<>();
    String colour = "";
    int from = 0;
    for (Matcher change = COLOUR.matcher(log); change.find(); from = change.end()) {
      spans.add(new Span(colour, plain(log.substring(from, change.start()))));
      colour = after(colour, change.group(1));
    }
    spans.add(new Span(colour, plain(log.substring(from))));
    return spans.stream().filter(span -> !span.text().isEmpty()).toList();
  }

  private static String after(String before, String codes) {
    String colour = before;
    for (String code : codes.split(";", -1)) {
      if (code.equals("38") || code.equals("48")) {
        // What follows is a palette's number, not a code.
        return "";
      } else if (code.matches("0*|39")) {
        colour = "";
      } else if (code.matches("[39][0-7]")) {
        colour = COLOURS.get(code.charAt(1) - '0');
      }
    }
    return colour;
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
