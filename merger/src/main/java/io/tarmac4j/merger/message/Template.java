package io.tarmac4j.merger.message;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Vote;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in {@code commit_message_template}. */
public final class Template {
  private static final Pattern FIELD = Pattern.compile("<([a-z_]+)>|\\\\n");

  private Template() {}

  /** One pass over the template, so that nothing in a value is expanded again. */
  public static String render(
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

  /** Everyone whose vote is Approve. */
  public static List<Person> approvers(Review review) {
    return review.votes().stream()
        .filter(vote -> vote.kind() == Vote.Kind.APPROVE)
        .map(Vote::reviewer)
        .toList();
  }
}
