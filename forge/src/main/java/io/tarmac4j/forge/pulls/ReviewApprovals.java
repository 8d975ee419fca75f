package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.Vote;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The approvals that reviews give, under {@code land_on_review} or with {@code land_label}. */
record ReviewApprovals(PullHistory history) {
  static boolean gave(BotRecord.Grant grant) {
    return grant.id().startsWith("r");
  }

  /** One for each trusted approving review of the head, oldest first. */
  List<BotRecord.Grant> all() {
    if (!hasLabel() && !history.context.target().get(PullProvider.LAND_ON_REVIEW)) {
      return List.of();
    }
    var grants = new ArrayList<BotRecord.Grant>();
    Optional<PullActivity.Step> label = label();
    for (PullActivity.Verdict review : history.votes()) {
      if (review.kind() != Vote.Kind.APPROVE
          || !history.request.head().equals(history.commitOf(review))) {
        continue;
      }
      // Some forges number a review by its reviewer, so the time is part of the id.
      String id =
          "r" + review.id() + "t" + Long.toString(review.stamp().time().getEpochSecond(), 36);
      if (history.context.target().get(PullProvider.LAND_ON_REVIEW)) {
        grants.add(history.grant(id, review.reviewer(), review.stamp(), null));
      }
      label.ifPresent(
          added -> {
            Stamp complete = Collections.max(List.of(review.stamp(), added.stamp()));
            grants.add(history.grant(id + "l" + added.id(), review.reviewer(), complete, null));
          });
    }
    grants.sort(Comparator.comparing(BotRecord.Grant::given));
    return grants;
  }

  boolean hasLabel() {
    return labelName().filter(history.request.labels()::contains).isPresent();
  }

  /** The last adding of the label, if the label is there and counts. */
  Optional<PullActivity.Step> label() {
    if (!hasLabel()) {
      return Optional.empty();
    }
    return history.steps(PullActivity.Kind.LABEL).stream()
        .filter(step -> labelName().filter(step.value()::equals).isPresent())
        .reduce((earlier, later) -> later)
        .filter(step -> history.isTrusted(step))
        .filter(step -> !history.baseChangedSince(step.stamp()));
  }

  private Optional<String> labelName() {
    return history.context.target().find(PullProvider.LAND_LABEL);
  }
}
