package io.tarmac4j.forge.pulls;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The changes to a request that void an approval. */
final class Voiding {
  static final String PUSHED = "there has been a push since";
  static final String EDITED = "the title or description has been edited since";

  private static final String PERHAPS_EDITED =
      "the request has changed since, so its description may have been edited";

  private Voiding() {}

  /**
   * Why an approval is void, if it is.
   *
   * @param recorded whether its digests are of the text at that time, and not of the present text
   */
  static Optional<String> of(PullHistory history, BotRecord.Grant grant, boolean recorded) {
    if (pushed(history, grant, recorded)) {
      return Optional.of(PUSHED);
    } else if (rebased(history, grant)) {
      return Optional.of("the base branch has been changed since");
    } else if (!since(history, PullActivity.Kind.CLOSE, grant).isEmpty()) {
      return Optional.of("the request has been closed since");
    }
    PullRequest request = history.request;
    boolean edited =
        edited(history, grant, recorded, PullActivity.Kind.TITLE, grant.title(), request.title())
            || edited(
                history,
                grant,
                recorded,
                PullActivity.Kind.DESCRIPTION,
                grant.description(),
                request.description());
    boolean onlyInferred =
        !recorded
            && Stream.of(PullActivity.Kind.TITLE, PullActivity.Kind.DESCRIPTION)
                .flatMap(kind -> since(history, kind, grant).stream())
                .allMatch(it -> it.actor().isEmpty());
    return Optional.of(onlyInferred ? PERHAPS_EDITED : EDITED).filter(it -> edited);
  }

  /** A change of base that the forge has no record of cannot be known to follow a prerequisite. */
  private static boolean rebased(PullHistory history, BotRecord.Grant grant) {
    return history.baseChangedSince(grant.given())
        || (grant.base() != null
            && !grant.base().equals(history.request.base())
            && history.last(PullActivity.Kind.BASE, PullActivity.Kind.AUTOMATIC_BASE).isEmpty());
  }

  /** A push counts even if a later one brings the approved commit back. */
  private static boolean pushed(PullHistory history, BotRecord.Grant grant, boolean recorded) {
    if (!history.request.head().equals(grant.commit())) {
      return true;
    }
    List<PullActivity.Step> pushes = since(history, PullActivity.Kind.PUSH, grant);
    if (!recorded
        && pushes.size() == 1
        && isFirstRecordOf(history, grant.commit(), pushes.get(0))) {
      // The commit was approved by its id before the forge had made it the head.
      return false;
    }
    Long known = recorded ? grant.push() : null;
    // The record of the push that brought the commit may be a little later than the approval.
    Instant late = grant.given().time().plus(PullHistory.MARGIN);
    return pushes.stream()
        .anyMatch(push -> known == null ? push.stamp().time().isAfter(late) : push.id() != known);
  }

  private static boolean isFirstRecordOf(
      PullHistory history, String commit, PullActivity.Step push) {
    return history.steps(PullActivity.Kind.HEAD).isEmpty()
        && history.steps(PullActivity.Kind.PUSH).stream()
            .filter(it -> it.value().equals(commit))
            .toList()
            .equals(List.of(push));
  }

  private static boolean edited(
      PullHistory history,
      BotRecord.Grant grant,
      boolean recorded,
      PullActivity.Kind kind,
      String digest,
      String text) {
    List<PullActivity.Step> edits =
        since(history, kind, grant).stream()
            .filter(edit -> !recorded || !edit.actor().isEmpty())
            .toList();
    if (!edits.isEmpty()) {
      return !edits.stream().allMatch(history::isTrusted);
    }
    boolean changed =
        recorded
            ? !digest.equals(PullHistory.digest(text))
            : kind == PullActivity.Kind.DESCRIPTION
                && history.mayHaveBeenEditedSince(grant.given());
    // The editor is not recorded. It was the author, or else someone who may write.
    return changed && !history.context.isTrusted(history.request.author(), false);
  }

  private static List<PullActivity.Step> since(
      PullHistory history, PullActivity.Kind kind, BotRecord.Grant grant) {
    return history.steps(kind).stream().filter(it -> !it.stamp().isBefore(grant.given())).toList();
  }
}
