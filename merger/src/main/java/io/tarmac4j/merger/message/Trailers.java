package io.tarmac4j.merger.message;

import io.tarmac4j.model.Person;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The trailers of a landed commit's message. The bot's start with Tarmac-Proposal. */
public final class Trailers {
  private static final String PROPOSAL = "Tarmac-Proposal: ";
  private static final String COMMITS = "Tarmac-Commits: ";
  private static final Pattern MARK =
      Pattern.compile(
          "\n" + PROPOSAL + "([^\n]+) ([0-9a-f]{40})$(?:\n" + COMMITS + "([1-9]\\d{0,5})$)?",
          Pattern.MULTILINE | Pattern.UNIX_LINES);
  private static final Pattern FORGED =
      Pattern.compile(
          "(?imd)^[\\h\\p{javaWhitespace}&&[^\n]]*+Tarmac-(?:Proposal|Commits)\\h*+:.*+\n?");

  /** The bot's trailers: a proposal, its approved commit, and how many commits it became. */
  public record Mark(String proposal, String revision, int commits) {}

  private Trailers() {}

  /** Removes from users' text what Git cannot store, and lines that imitate the bot's trailers. */
  public static String clean(String text) {
    String plain = text.replace("\0", "").replace("\r\n", "\n");
    return FORGED.matcher(plain).replaceAll("").strip();
  }

  /** A commit's own message, unchanged unless it imitates the bot's trailers. */
  public static String withoutMarks(String message) {
    return message.contains("\0") || FORGED.matcher(message).find()
        ? clean(message) + "\n"
        : message;
  }

  /** A whole commit message: cleaned text, then the trailers that the text does not have. */
  public static String append(
      String text, Mark mark, Collection<Person> reviewers, Collection<Person> coAuthors) {
    var lines = new LinkedHashSet<String>();
    lines.add(PROPOSAL + mark.proposal() + " " + mark.revision());
    if (mark.commits() > 1) {
      lines.add(COMMITS + mark.commits());
    }
    reviewers.forEach(person -> lines.add("Reviewed-by: " + ident(person)));
    coAuthors.forEach(person -> lines.add("Co-authored-by: " + ident(person)));
    return add(text, lines);
  }

  /** The text with these lines in its trailer block. */
  public static String add(String text, Collection<String> trailers) {
    return trailers.isEmpty() ? text : TrailerBlock.of(text).with(trailers);
  }

  /** The Signed-off-by trailers of these messages, in order. */
  public static List<String> signOffs(List<String> messages) {
    return messages.stream()
        .flatMap(message -> TrailerBlock.of(clean(message)).trailers().stream())
        .map(String::stripTrailing)
        .filter(line -> line.toLowerCase(Locale.ROOT).startsWith("signed-off-by:"))
        .toList();
  }

  public static Optional<Mark> mark(String message) {
    Matcher mark = MARK.matcher(message);
    if (!mark.find()) {
      return Optional.empty();
    }
    int commits = mark.group(3) == null ? 1 : Integer.parseInt(mark.group(3));
    return Optional.of(new Mark(mark.group(1), mark.group(2), commits));
  }

  /** A commit's message without the bot's trailers. */
  public static String text(String message) {
    Matcher mark = MARK.matcher(message);
    return (mark.find() ? message.substring(0, mark.start()) : message).strip();
  }

  private static String ident(Person person) {
    String ident = person.name() + (person.email() == null ? "" : " <" + person.email() + ">");
    return ident.replaceAll("[\\p{Cntrl}\\v]+", " ").strip();
  }
}
