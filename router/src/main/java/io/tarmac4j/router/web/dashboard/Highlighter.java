package io.tarmac4j.router.web.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Prepares logs and diffs for a page. */
public final class Highlighter {
  /** Colours and cursor movements, and other controls that a browser would show as boxes. */
  private static final Pattern TERMINAL =
      Pattern.compile("\\e\\[[0-9;?]*[ -/]*[@-~]|[\\p{Cc}&&[^\\n\\t]]");

  private static final Pattern FAULT =
      Pattern.compile("\\b(FAIL(ED|URE)?|ERROR)\\b|\\b(error|fatal):|^\\w+_command ");

  private static final Pattern ONE_PATH = Pattern.compile("^diff --git a/(.*) b/\\1$");
  private static final Pattern PLUMBING = Pattern.compile("index |--- |\\+\\+\\+ ");
  private static final Pattern MARKER = Pattern.compile("\\+([<>|]{7} \\w+.*|={7})");

  private static final int MOST_RUNS = 5000;

  /** Only this much of each end of a log is highlighted, since the search is slow. */
  private static final int SEARCHED = 128 << 10;

  private Highlighter() {}

  /** A line of a log or a diff, and the class that styles it. */
  public record Line(String kind, String text) {}

  /** A log in runs of lines of one kind, with their line breaks. */
  public static List<Line> log(String log) {
    String text = plain(log);
    List<Line> runs = new ArrayList<>();
    String kind = "output";
    int start = 0;
    // Past the limit the rest is one run, since an element for each line would stall a browser.
    for (int at = 0, end; at < text.length() && runs.size() < MOST_RUNS; at = end) {
      int newline = text.indexOf('\n', at);
      end = newline < 0 ? text.length() : newline + 1;
      boolean searched = at < SEARCHED || end > text.length() - SEARCHED;
      String next =
          searched && runs.size() < MOST_RUNS - 1 ? kindInLog(text.substring(at, end)) : "output";
      if (!next.equals(kind) && at > start) {
        runs.add(new Line(kind, text.substring(start, at)));
        start = at;
      }
      kind = next;
    }
    runs.add(new Line(kind, text.substring(start)));
    return runs;
  }

  private static String kindInLog(String line) {
    if (line.startsWith("$ ")) {
      return "command";
    }
    return FAULT.matcher(line).find() ? "fault" : "output";
  }

  public static String plain(String log) {
    if (log.chars().noneMatch(c -> Character.isISOControl(c) && c != '\n' && c != '\t')) {
      return log;
    }
    return TERMINAL.matcher(log.replaceAll("\\r\\n?", "\n")).replaceAll("");
  }

  /** A diff, with each file's header cut down to its path and what became of it. */
  public static List<Line> diff(String diff) {
    List<Line> lines = new ArrayList<>();
    boolean inHunk = false;
    for (String line : diff.lines().toList()) {
      inHunk = line.startsWith("@@") || (inHunk && !line.startsWith("diff "));
      if (inHunk) {
        lines.add(new Line(MARKER.matcher(line).matches() ? "marker" : kindInHunk(line), line));
      } else if (line.startsWith("diff ")) {
        lines.add(
            new Line("file", ONE_PATH.matcher(line).replaceFirst("$1").replace("diff --git ", "")));
      } else if (!PLUMBING.matcher(line).lookingAt()) {
        lines.add(new Line("note", line));
      }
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
