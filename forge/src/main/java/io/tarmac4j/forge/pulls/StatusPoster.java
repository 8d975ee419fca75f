package io.tarmac4j.forge.pulls;

import io.tarmac4j.model.Status;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps the {@code tarmac} status current. Its link also names the approvals that have ended:
 * someone who may write can delete the bot's comments, but nobody can delete a status.
 */
record StatusPoster(PullContext context) {
  private static final String QUEUED = "Queued";
  private static final String ENDED = "#ended=";
  private static final int MAX_TEXT = 140;

  static List<String> endedIn(List<PullStatus> statuses) {
    return statuses.stream()
        .map(PullStatus::link)
        .filter(link -> link.contains(ENDED))
        .flatMap(link -> Stream.of(link.substring(link.indexOf(ENDED) + ENDED.length()).split(",")))
        .toList();
  }

  /** Shows where an open request stands, unless its status says so already. */
  void show(PullState state) {
    PullHistory history = state.history();
    boolean asked =
        state.approvals().latest().isPresent()
            || new ReviewApprovals(history).hasLabel()
            || state.hasWaitingCommand()
            || history.hasOwnCommand();
    if (!state.status().isOpen() || (!asked && context.api().hasQuota())) {
      return;
    }
    long number = history.request.number();
    String head = history.request.head();
    if (state.status() == Status.APPROVED) {
      if (!isQueued(history.statuses())) {
        post(number, head, history.statuses(), status(PullStatus.State.PENDING, QUEUED, List.of()));
      }
      return;
    }
    PullStatus status =
        state
            .ending()
            .filter(it -> it.failed() && state.approvedHead())
            .map(it -> status(it, List.of()))
            .orElseGet(() -> waiting(state.whyWaiting().orElse(""), List.of()));
    post(number, head, history.statuses(), status);
  }

  void showEnding(long number, String commit, BotRecord.Ending ending) {
    List<PullStatus> before = context.api().statuses(number, commit);
    if (!endedIn(before).containsAll(ending.ids()) || ending.landedAs() != null) {
      PullStatus status = status(ending, ending.ids());
      if (before.isEmpty() || !before.get(0).equals(status)) {
        context.api().postStatus(number, commit, status);
      }
    }
  }

  /** Does nothing once the status says something else, which is newer than the queue's view. */
  void showPosition(long number, String commit, String position) {
    if (!context.api().hasQuotaToSpare()) {
      return;
    }
    List<PullStatus> before = context.api().statuses(number, commit);
    if (isQueued(before)) {
      post(
          number,
          commit,
          before,
          status(PullStatus.State.PENDING, QUEUED + ": " + position, List.of()));
    }
  }

  private static boolean isQueued(List<PullStatus> statuses) {
    return !statuses.isEmpty() && statuses.get(0).text().startsWith(QUEUED);
  }

  private void post(long number, String commit, List<PullStatus> before, PullStatus status) {
    if (before.isEmpty() || !before.get(0).text().equals(status.text())) {
      context.api().postStatus(number, commit, status);
    }
  }

  private PullStatus status(BotRecord.Ending ending, List<String> ids) {
    if (ending.landedAs() != null) {
      return status(PullStatus.State.SUCCESS, "Landed as " + ending.landedAs(), ids);
    }
    return ending.failed()
        ? status(PullStatus.State.FAILURE, "Rejected; the bot's comment says why", ids)
        : waiting("it needs a new approval: " + ending.reason(), ids);
  }

  private PullStatus waiting(String reason, List<String> ids) {
    return status(PullStatus.State.PENDING, "Waiting: " + reason, ids);
  }

  private PullStatus status(PullStatus.State state, String text, List<String> ended) {
    // Some forges refuse characters outside the Basic Multilingual Plane here.
    String line =
        context.config().scrub(text).replaceAll("[\\p{Cc}\\x{10000}-\\x{10FFFF}]", " ").strip();
    return new PullStatus(
        state,
        line.length() > MAX_TEXT ? line.substring(0, MAX_TEXT - 3) + "..." : line,
        context.config().dashboardUrl() + (ended.isEmpty() ? "" : ENDED + String.join(",", ended)));
  }
}
