package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the queue's verdict on a request, and tidies up after a landing. Safe to repeat. */
record PullConcluder(PullContext context, PullIndex index) {
  private static final Logger LOG = LoggerFactory.getLogger(PullConcluder.class);

  void rejected(PullState state, Change change, Status status) {
    Optional<ApprovalState.Given> given = state.standingAt(change);
    if (given.isEmpty() || !state.status().isOpen()) {
      return;
    }
    long number = state.request().number();
    List<String> ids = state.approvals().withReviews(given.get().grant());
    // The record goes last, since a repeat does nothing once it is there.
    if (new ReviewApprovals(state.history()).hasLabel()) {
      context
          .api()
          .removeLabel(number, context.target().find(PullProvider.LAND_LABEL).orElseThrow());
    }
    if (status == Status.REJECTED) {
      context.api().close(number);
    }
    new PullWriter(context)
        .end(
            state.history(),
            given.get(),
            new BotRecord.Ending(ids, status, "it was rejected", true, null));
  }

  /** It has landed whatever has happened to its approval since the push. */
  void landed(PullState state, Change change, String commit) {
    PullRequest request = state.request();
    PullHistory history = state.history();
    var writer = new PullWriter(context);
    boolean spareQuota = context.api().hasQuotaToSpare();
    if (spareQuota) {
      endApproval(state, change, commit, true);
    }
    boolean merged = request.state() == PullRequest.State.MERGED;
    boolean grown = !merged && !request.head().equals(change.revision());
    merged =
        merged
            || (!grown
                && context.api().markMerged(history.shown, commit, headLanded(history, commit)));
    if (!spareQuota) {
      // A merged request cannot be opened again, so its comment need not record the end.
      endApproval(state, change, commit, !merged);
    }
    String key = "landed " + commit;
    if (grown) {
      String text =
          "%s has landed as %s. What was pushed since has not, so this request is not marked as merged.";
      writer.say(history, key, text.formatted(change.revision(), commit));
      return;
    } else if (!merged) {
      writer.say(
          history,
          key,
          "This has landed on %s as %s.".formatted(Markdown.code(context.trunk()), commit));
      context.api().close(request.number());
    }
    if (context.trunk().equals(context.api().defaultBranch())) {
      String text = Markdown.prose(request.title() + "\n\n" + request.description());
      for (long issue : context.api().fixedIssues(text)) {
        unlessRefused("close issue " + issue, () -> context.api().closeIssue(issue));
      }
    }
    if (request.fork() == null && !context.isATrunk(request.branch())) {
      boolean moved = history.movedTo().contains(history.shown.head());
      releaseBranch(
          request, moved ? history.shown.head() : Objects.toString(change.revision(), ""));
    }
  }

  private void endApproval(PullState state, Change change, String commit, boolean inComment) {
    ApprovalState.Given given =
        state.approvals().all().stream()
            .filter(it -> it.grant().commit().equals(change.revision()))
            .reduce((earlier, later) -> later)
            .orElse(null);
    if (given == null) {
      return;
    }
    List<String> ids =
        state.approvedHead()
            ? state.approvals().withReviews(given.grant())
            : List.of(given.grant().id());
    var ending = new BotRecord.Ending(ids, Status.MERGED, "it has landed", false, commit);
    if (inComment) {
      new PullWriter(context).end(state.history(), given, ending);
    } else {
      new PullWriter(context).showEnd(state.history(), given.grant(), ending);
    }
  }

  private boolean headLanded(PullHistory history, String commit) {
    return context.target().get(Keys.MERGE_METHOD) == MergeMethod.MERGE
        || history.shown.head().equals(commit);
  }

  /** Deleting a branch closes the requests that are based on it, so they are retargeted first. */
  private void releaseBranch(PullRequest landed, String revision) {
    index.refresh();
    List<PullRequest> others =
        index.openRequests().stream().filter(it -> it.number() != landed.number()).toList();
    List<PullRequest> dependents =
        others.stream().filter(it -> it.base().equals(landed.branch())).toList();
    boolean delete = context.target().get(Keys.DELETE_LANDED_BRANCHES);
    // A protected branch, or one with another open request, is still in use.
    if ((dependents.isEmpty() && !delete)
        || others.stream().anyMatch(it -> it.comesFrom(landed.branch()))
        || context.api().protection(landed.branch()).isProtected()) {
      return;
    }
    unlessRefused(
        "retire the branch " + landed.branch(),
        () -> {
          dependents.forEach(it -> context.api().changeBase(it.number(), context.trunk()));
          if (delete) {
            context.api().deleteBranch(landed.branch(), revision);
          }
        });
  }

  private void unlessRefused(String what, Runnable write) {
    try {
      write.run();
    } catch (ForgeException e) {
      if (e.kind() == ForgeException.Kind.TRANSIENT) {
        throw e;
      }
      LOG.warn("{}: cannot {}: {}", context.target(), what, e.getMessage());
    }
  }
}
