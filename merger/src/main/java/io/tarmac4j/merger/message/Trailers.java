package io.tarmac4j.merger.message;

import io.tarmac4j.model.Person;
import java.util.Collection;
import java.util.LinkedHashSet;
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
  private static final Pattern TRAILER = Pattern.compile("[A-Za-z][A-Za-z0-9-]*: .+");

  /** The bot's trailers: a proposal, its approved commit, and how many commits it became. */
  public record Mark(String proposal, String revision, int commits) {}

  private Trailers() {}

  /** Removes from users' text what Git cannot store, and lines that imitate the bot's trailers. */
  public static String clean(String text) {
    String plain = text.replace("\0", "").replace("\r\n", "\n");
    return FORGED.matcher(plain).replaceAll("").strip();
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
    text.lines().forEach(lines::remove);
    // Git reads trailers from the last paragraph only, so a Signed-off-by must stay in it.
    int paragraph = text.lastIndexOf("\n\n");
    boolean endsInTrailers =
        paragraph >= 0
            && text.substring(paragraph + 2).lines().allMatch(TRAILER.asMatchPredicate());
    return text + (endsInTrailers ? "\n" : "\n\n") + String.join("\n", lines) + "\n";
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
