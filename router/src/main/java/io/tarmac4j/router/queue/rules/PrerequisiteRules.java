package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Status;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.Verdict;
import java.util.List;

/** Decides whether an entry's prerequisite lets it land. */
record PrerequisiteRules(List<Verdict> verdicts) {
  /** What an entry's prerequisite means for it. */
  sealed interface Result {}

  /** It has none, or that has landed. */
  record Met() implements Result {}

  /** It lands after this proposal, which may or may not be queued. */
  record After(String proposal, String branch) implements Result {}

  /** It cannot land until someone fixes its prerequisite. */
  record Broken(Finding finding) implements Result {}

  Result of(Candidate candidate) {
    var prerequisite = candidate.prerequisite();
    if (prerequisite == null) {
      return new Met();
    }
    var proposals = prerequisite.proposals();
    var branch = prerequisite.branch();
    if (proposals.isEmpty()) {
      return broken(
          "its prerequisite " + branch + " has no proposal",
          "The prerequisite branch %s has no proposal into this target. Propose it, or take the prerequisite away, then approve this proposal again."
              .formatted(branch));
    }
    if (proposals.stream().allMatch(this::isMerged)) {
      return new Met();
    }
    if (proposals.size() > 1) {
      var ids = proposals.stream().map(Candidate.Earlier::proposal).toList();
      return broken(
          "its prerequisite " + branch + " has more than one proposal",
          "The prerequisite branch %s has more than one proposal into this target (%s), so it is unclear which to wait for. Supersede all but one, then approve this proposal again."
              .formatted(branch, String.join(", ", ids)));
    }
    if (!prerequisite.cycle().isEmpty()) {
      return broken(
          "its prerequisites form a cycle",
          "The prerequisites form a cycle ("
              + String.join(", ", prerequisite.cycle())
              + "), so none of them can land first. Break the cycle, then approve this proposal again.");
    }
    return new After(proposals.get(0).proposal(), branch);
  }

  /** The forge shows a landed proposal as Approved until the notifier marks it Merged. */
  private boolean isMerged(Candidate.Earlier earlier) {
    return earlier.status() == Status.MERGED
        || (earlier.status() == Status.APPROVED
            && verdicts.stream().anyMatch(it -> it.landed(earlier.proposal(), earlier.revision())));
  }

  private static Broken broken(String summary, String comment) {
    return new Broken(new Finding(summary, comment));
  }
}
