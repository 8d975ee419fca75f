package io.tarmac4j.merger.message;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes a proposal's commit message, filling in {@code commit_message_template}. */
public final class Template {
  private static final Pattern FIELD =
      Pattern.compile("(?:<(?=\\w+>)|%\\((?=\\w+\\)s))([a-z_]+)(?:>|\\)s)|\\\\n");

  private Template() {}

  /** One pass over the template, so that nothing in a value is expanded again. */
  static String render(
      String template, String message, Proposal proposal, Review review, Collection<Long> bugs) {
    List<Person> approvers = approvers(review);
    Person reviewer = review.reviewer();
    Map<String, String> values =
        Map.of(
            "commit_message", message,
            "author", review.author().name(),
            "author_nick", review.author().nick(),
            "reviewer", reviewer == null ? "" : reviewer.name(),
            "approved_by", approvers.stream().map(Person::name).collect(joining(", ")),
            "approved_by_nicks", approvers.stream().map(Person::nick).collect(joining(",")),
            "bugs_fixed", bugs.stream().map(String::valueOf).collect(joining(",")),
            "review_url", Objects.requireNonNullElse(proposal.url(), ""));
    return FIELD
        .matcher(template)
        .replaceAll(
            field ->
                field.group(1) == null
                    ? "\n"
                    : Matcher.quoteReplacement(values.getOrDefault(field.group(1), field.group())));
  }

  static List<Person> approvers(Review review) {
    return review.votes().stream()
        .filter(vote -> vote.kind() == Vote.Kind.APPROVE)
        .map(Vote::reviewer)
        .toList();
  }

  /** The cleaned commit message of a proposal whose commits have these messages. */
  public static String commitMessage(
      Target rules, Proposal proposal, Review review, List<String> commits) {
    // A try needs no commit message, and cleaning may leave none.
    String fallback = "Merge " + proposal.source().branch();
    String message =
        proposal.message(rules.get(Keys.IMPLY_COMMIT_MESSAGE)).orElse(fallback).strip();
    Optional<String> template = rules.find(Keys.COMMIT_MESSAGE_TEMPLATE).filter(t -> !t.isBlank());
    if (template.isPresent()) {
      var texts = new ArrayList<>(commits);
      texts.add(message);
      List<Long> bugs = Bugs.of(review.bugs(), texts);
      message = render(template.get(), message, proposal, review, bugs);
    }
    String clean = Trailers.clean(message);
    return clean.isEmpty() ? fallback : clean;
  }
}
