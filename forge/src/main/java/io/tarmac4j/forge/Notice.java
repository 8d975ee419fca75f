package io.tarmac4j.forge;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.messages.Event;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Why an approval that still stands is not landing. It is written as a comment and read back from
 * one, so {@code show} needs no access to the bot.
 *
 * @param type skipped, held or cancelled
 * @param reason one line
 */
public record Notice(Event.Type type, String reason) {
  private static final Pattern HEADLINE = Pattern.compile("(?m)^(Skipped|Held|Cancelled): (.*)$");

  /** The newest notice about this approval. */
  public static Optional<Notice> latest(List<String> comments, Change change) {
    return comments.stream()
        .filter(comment -> comment.contains(footer(change)))
        .flatMap(comment -> HEADLINE.matcher(comment).results().limit(1))
        .map(
            line ->
                new Notice(
                    Event.Type.valueOf(line.group(1).toUpperCase(Locale.ROOT)), line.group(2)))
        .reduce((older, newer) -> newer);
  }

  /** The comment's text. Details that only repeat the reason are left out. */
  public String comment(Change change, String details) {
    String label = type.name().charAt(0) + type.toString().substring(1);
    String more = details.strip();
    if (more.regionMatches(true, 0, reason, 0, reason.length())) {
      String rest = more.substring(reason.length());
      more =
          rest.matches("(?s)([.:](\\s.*)?|\\n.*)?")
              ? rest.replaceFirst("^[.:]?( |\\n*)", "")
              : more;
    }
    return "%s: %s\n\n%s%s"
        .formatted(
            label,
            reason.replaceAll("\\R", " "),
            more.isEmpty() ? "" : more + "\n\n",
            footer(change));
  }

  /** The same for a cause that recurs with another time, count or id in its text. */
  public String cause() {
    return type + " " + reason.replaceAll("\\w*\\d\\w*", "0");
  }

  private static String footer(Change change) {
    String revision = Objects.requireNonNullElse(change.revision(), "no commit");
    return "This concerns the approval of %.7s given at %s."
        .formatted(revision, change.approvedAt());
  }
}
