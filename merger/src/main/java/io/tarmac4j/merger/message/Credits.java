package io.tarmac4j.merger.message;

import io.tarmac4j.model.Person;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Vote;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;

/** The people named in a merge or squash commit. Reviewers voted Approve or set Approved. */
public record Credits(Person author, List<Person> coAuthors, List<Person> reviewers) {
  private static final Pattern CO_AUTHOR =
      Pattern.compile("(?im)^Co-authored-by:\\h*+([^<>\\n]{1,200})<([^<>\\s]{1,200})>\\h*+$");

  /**
   * The author is whoever proposed it if they wrote any of it, or else who wrote its first commit.
   *
   * @param commits the proposal's commits, oldest first; at least one
   */
  public static Credits of(Review review, List<RevCommit> commits) {
    // Merging trunk into the branch does not make someone an author.
    List<RevCommit> written = commits.stream().filter(c -> c.getParentCount() < 2).toList();
    var writers = new LinkedHashMap<String, Person>();
    for (RevCommit commit : written.isEmpty() ? commits : written) {
      add(writers, author(commit));
    }
    Person author =
        writers.values().stream()
            .filter(writer -> isSame(writer, review.author()))
            .findFirst()
            .orElse(writers.values().iterator().next());
    for (RevCommit commit : written) {
      CO_AUTHOR
          .matcher(commit.getFullMessage())
          .results()
          .forEach(line -> add(writers, Person.of(line.group(1).strip(), line.group(2))));
    }
    writers.values().remove(author);

    var reviewers = new LinkedHashMap<String, Person>();
    Template.approvers(review).forEach(approver -> add(reviewers, approver));
    if (review.reviewer() != null) {
      add(reviewers, review.reviewer());
    }
    return new Credits(author, List.copyOf(writers.values()), List.copyOf(reviewers.values()));
  }

  /** The review without the votes that are known to be on another commit. */
  public static Review ofCommit(Review review, String commit) {
    List<Vote> votes =
        review.votes().stream()
            .filter(vote -> vote.commit() == null || vote.commit().equals(commit))
            .toList();
    return new Review(review.author(), review.reviewer(), votes, review.bugs());
  }

  /** A commit's author; nameless if the commit is too malformed to have one. */
  public static Person author(RevCommit commit) {
    PersonIdent ident = commit.getAuthorIdent();
    return ident == null ? Person.of("", "") : Person.of(ident.getName(), ident.getEmailAddress());
  }

  /** The author, with the current time. */
  public PersonIdent ident() {
    return new PersonIdent(author.name(), Objects.requireNonNullElse(author.email(), ""));
  }

  private static boolean isSame(Person one, Person other) {
    return key(one).equals(key(other)) || one.name().equals(other.name());
  }

  private static void add(Map<String, Person> people, Person person) {
    people.putIfAbsent(key(person), person);
  }

  /** Equal for two records of the same person. */
  public static String key(Person person) {
    return Objects.requireNonNullElse(person.email(), person.nick()).toLowerCase(Locale.ROOT);
  }
}
