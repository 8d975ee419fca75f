package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.StaleVotes;
import io.tarmac4j.model.config.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * What an approved request must have before it is queued. The bot's push skips the forge's rules.
 */
record LandingConditions(PullHistory history, Function<String, Protection> rules) {
  static final String HEAD_LAGS = "the forge has not yet made the latest push its head";

  /** The first thing that it lacks. */
  Optional<String> obstacle() {
    PullContext context = history.context;
    if (!history.isForTarget()) {
      return Optional.of(
          "its base is neither %s nor the branch of a request into it".formatted(context.trunk()));
    } else if (history.request.draft()) {
      return Optional.of("it is a draft");
    } else if (history.headLags()) {
      return Optional.of(HEAD_LAGS);
    }
    for (PullActivity.Verdict vote : history.votes()) {
      if (vote.kind() == Vote.Kind.DISAPPROVE) {
        return Optional.of(vote.reviewer() + " has requested changes");
      }
    }
    Protection protection = rules.apply(context.trunk());
    if (!protection.readable() && context.target().get(Keys.VOTING_CRITERIA).isEmpty()) {
      return Optional.of(
          context.trunk()
              + " is protected by rules that the bot cannot read or enforce; set voting_criteria");
    }
    return missingVotes(protection)
        .or(history.activity::unmetRule)
        .or(() -> missingCheck(protection));
  }

  private Optional<String> missingVotes(Protection protection) {
    Target target = history.context.target();
    List<PullActivity.Verdict> votes =
        history.votes().stream()
            .filter(
                vote ->
                    vote.kind() != Vote.Kind.APPROVE
                        || StaleVotes.of(target) == StaleVotes.COUNT
                        || history.request.head().equals(history.commitOf(vote)))
            .toList();
    long approvals =
        votes.stream().filter(it -> it.kind() == Vote.Kind.APPROVE && it.byWriter()).count();
    if (approvals < protection.requiredApprovals()) {
      return Optional.of(
          "it has %d of %d required approving reviews"
              .formatted(approvals, protection.requiredApprovals()));
    }
    return target.get(Keys.VOTING_CRITERIA).stream()
        .filter(rule -> !rule.holds(votes.stream().filter(it -> it.kind() == rule.vote()).count()))
        .findFirst()
        .map(rule -> "its reviews do not meet " + rule);
  }

  private Optional<String> missingCheck(Protection protection) {
    Target target = history.context.target();
    List<String> own = target.get(PullProvider.HEAD_CHECKS);
    if (own.isEmpty() && protection.requiredChecks().isEmpty()) {
      return Optional.empty();
    }
    List<CommitCheck> reported = history.context.api().headChecks(history.request);
    var required = new ArrayList<>(CommitCheck.required(own, reported));
    List<String> staged = target.get(Keys.CI_CHECKS);
    // A plain name is a check that the staged commit will have, though the head may not.
    List<CommitCheck> promised =
        staged.stream()
            .filter(name -> !CommitCheck.isGlob(name))
            .map(name -> new CommitCheck(name, CommitCheck.State.SUCCESS, null))
            .toList();
    for (String name : protection.requiredChecks()) {
      List<CommitCheck> matched = CommitCheck.required(List.of(name), reported);
      if (matched.isEmpty()
          && !staged.contains(name)
          && CommitCheck.required(List.of(name), promised).isEmpty()) {
        // As on the forge, a required pattern needs at least one match.
        required.add(new CommitCheck(name, CommitCheck.State.MISSING, null));
      }
      matched.stream()
          .filter(check -> !CommitCheck.required(staged, List.of(check)).contains(check))
          .forEach(required::add);
    }
    return required.stream()
        .filter(
            check ->
                check.state() != CommitCheck.State.SUCCESS
                    && !check.name().equals(CommitCheck.OWN_NAME))
        .findFirst()
        .map(
            check ->
                "the check "
                    + describe(check)
                    + history
                        .context
                        .api()
                        .causeOf(check, reported)
                        .map(it -> " (" + describe(it) + ")")
                        .orElse(""));
  }

  private static String describe(CommitCheck check) {
    return check.name() + " " + describe(check.state());
  }

  private static String describe(CommitCheck.State state) {
    return switch (state) {
      case MISSING -> "is missing";
      case PENDING -> "is pending";
      case FAILURE -> "has failed";
      case CANCELLED -> "was cancelled or skipped";
      case SUCCESS -> "has passed";
    };
  }
}
