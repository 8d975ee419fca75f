package io.tarmac4j.merger.message;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A commit message, split where {@code git interpret-trailers --no-divider} finds its trailers.
 *
 * @param body the lines before the trailers
 * @param trailers the lines of the trailer block; none if the message has no such block
 * @param rest blank and comment lines at the end, which stay after any new trailer
 */
record TrailerBlock(List<String> body, List<String> trailers, List<String> rest) {
  private static final Pattern TRAILER = Pattern.compile("[A-Za-z0-9-]++[ \\t]*+:");
  private static final String SCISSORS = "# " + "-".repeat(24) + " >8 " + "-".repeat(24);

  static TrailerBlock of(String message) {
    List<String> lines = List.of(message.split("\n", -1));
    lines = message.endsWith("\n") ? lines.subList(0, lines.size() - 1) : lines;
    int end = end(lines);
    int last = end;
    while (last > 0 && isBlank(lines.get(last - 1))) {
      last--;
    }
    int start = last;
    while (start > 0 && !isBlank(lines.get(start - 1))) {
      start--;
    }
    // The first paragraph is the subject.
    if (start == 0 || !isBlock(lines.subList(start, last))) {
      start = last;
    }
    return new TrailerBlock(
        lines.subList(0, start), lines.subList(start, last), lines.subList(end, lines.size()));
  }

  /** The message with those of the new trailers that its block lacks. */
  String with(Collection<String> added) {
    var lines = new ArrayList<>(body);
    List<String> present = trailers.stream().map(String::strip).toList();
    List<String> fresh = added.stream().distinct().filter(it -> !present.contains(it)).toList();
    if (trailers.isEmpty() && !fresh.isEmpty()) {
      lines.add("");
    }
    lines.addAll(trailers);
    lines.addAll(fresh);
    lines.addAll(rest);
    return String.join("\n", lines) + "\n";
  }

  /** Where the final run of comments, empty lines and lists of conflicts begins. */
  private static int end(List<String> lines) {
    int cut = lines.contains(SCISSORS) ? lines.indexOf(SCISSORS) : lines.size();
    int end = cut;
    boolean conflicts = false;
    for (int i = 1; i < cut; i++) {
      String line = lines.get(i);
      conflicts |= line.equals("Conflicts:");
      if (line.isEmpty() || line.startsWith("#") || line.equals("Conflicts:")) {
        end = Math.min(end, i);
      } else if (!(conflicts && line.startsWith("\t"))) {
        end = cut;
        conflicts = false;
      }
    }
    return end;
  }

  /** All lines must be trailers; a quarter is enough if git itself writes one of them. */
  private static boolean isBlock(List<String> paragraph) {
    int trailers = 0;
    int others = 0;
    boolean byGit = false;
    boolean continues = false;
    for (String line : paragraph) {
      if (line.startsWith("Signed-off-by: ") || line.startsWith("(cherry picked from commit ")) {
        byGit = true;
        continues = true;
        trailers++;
      } else if (TRAILER.matcher(line).lookingAt()) {
        continues = true;
        trailers++;
      } else if (line.startsWith("#")) {
        continues = false;
      } else if (!(continues && isBlank(line.substring(0, 1)))) {
        continues = false;
        others++;
      }
    }
    return trailers > 0 && (others == 0 || (byGit && trailers * 3 >= others));
  }

  private static boolean isBlank(String line) {
    return line.chars().allMatch(c -> c == ' ' || c == '\t' || c == '\r');
  }
}
