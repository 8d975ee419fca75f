package io.tarmac4j.merger.gate;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Criterion;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.plugin.Decision;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The votes must meet every condition of {@code voting_criteria}. */
final class VotingCriteria implements Gate<Gates.Approval> {
  @Override
  public Decision check(Gates.Approval approval) {
    List<Criterion> criteria = approval.rules().get(Keys.VOTING_CRITERIA);
    Map<Vote.Kind, Long> counts =
        approval.votes().stream()
            .map(Vote::kind)
            .filter(kind -> kind != Vote.Kind.ABSTAIN)
            .collect(Collectors.groupingBy(kind -> kind, TreeMap::new, Collectors.counting()));
    List<Criterion> unmet =
        criteria.stream()
            .filter(rule -> !rule.holds(counts.getOrDefault(rule.vote(), 0L)))
            .toList();
    if (unmet.isEmpty()) {
      return Decision.pass();
    }
    List<String> got =
        counts.entrySet().stream().map(count -> count.getValue() + " " + count.getKey()).toList();
    return Decision.reject(
        "the votes do not meet " + list(unmet),
        "The votes do not meet the voting criteria.\n\nRequired: %s\nGot: %s"
            .formatted(list(criteria), got.isEmpty() ? "no votes" : list(got)));
  }

  private static String list(List<?> items) {
    return items.stream().map(Object::toString).collect(joining(", "));
  }
}
