package io.tarmac4j.merger.gate;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Criterion;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.StaleVotes;
import io.tarmac4j.model.config.Target;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The rules on votes, which are the same on every forge. */
public final class VoteGates {
  private VoteGates() {}

  /** The first objection to the votes on an approved proposal. */
  public static Optional<Finding> check(
      Target rules, Forge forge, Proposal proposal, Review review) {
    return criteria(rules, forge, proposal, review.votes())
        .or(() -> withdrawal(proposal.change(), review));
  }

  private static Optional<Finding> criteria(
      Target rules, Forge forge, Proposal proposal, List<Vote> votes) {
    List<Criterion> criteria = rules.get(Keys.VOTING_CRITERIA);
    if (criteria.isEmpty()) {
      return Optional.empty();
    }
    StaleVotes stale = StaleVotes.of(rules);
    boolean needsTime =
        stale == StaleVotes.DISMISS && votes.stream().anyMatch(vote -> vote.commit() == null);
    Instant since = needsTime ? forge.approvedCommitSince(proposal) : Instant.MAX;
    List<Vote> counted = stale.counted(votes, proposal.change().revision(), since);
    Map<Vote.Kind, Long> counts =
        counted.stream()
            .map(Vote::kind)
            .filter(kind -> kind != Vote.Kind.ABSTAIN)
            .collect(Collectors.groupingBy(kind -> kind, TreeMap::new, Collectors.counting()));
    List<Criterion> unmet =
        criteria.stream()
            .filter(rule -> !rule.holds(counts.getOrDefault(rule.vote(), 0L)))
            .toList();
    if (unmet.isEmpty()) {
      return Optional.empty();
    }
    List<String> got =
        counts.entrySet().stream().map(count -> count.getValue() + " " + count.getKey()).toList();
    List<String> dismissed =
        votes.stream().filter(v -> !counted.contains(v)).map(v -> v.reviewer().name()).toList();
    return Optional.of(
        new Finding(
            "the votes do not meet " + list(unmet),
            "The votes do not meet the voting criteria.\n\nRequired: %s\nGot: %s"
                    .formatted(list(criteria), got.isEmpty() ? "no votes" : list(got))
                + (dismissed.isEmpty()
                    ? ""
                    : "\nNot counted, since not known to be on the approved commit: "
                        + list(dismissed))));
  }

  /** Whoever gave the approval takes it back by voting Disapprove. */
  private static Optional<Finding> withdrawal(Change approval, Review review) {
    Person approver = review.reviewer();
    return review.votes().stream()
        .filter(vote -> vote.kind() == Vote.Kind.DISAPPROVE)
        .filter(
            vote -> approver != null && Credits.key(approver).equals(Credits.key(vote.reviewer())))
        .filter(vote -> !isEarlier(vote, approval))
        .findFirst()
        .map(
            vote ->
                new Finding(
                    vote.reviewer().name() + " has withdrawn their approval",
                    vote.reviewer().name()
                        + " approved this proposal, but their vote is Disapprove, which withdraws"
                        + " the approval. Have the vote changed and the proposal approved again."));
  }

  private static boolean isEarlier(Vote vote, Change approval) {
    return vote.time() != null
        ? vote.time().isBefore(approval.approvedAt())
        : vote.commit() != null && !vote.commit().equals(approval.revision());
  }

  private static String list(List<?> items) {
    return items.stream().map(Object::toString).collect(joining(", "));
  }
}
