package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out {@code update_source}. A forge marks a request Merged only if its head reaches trunk,
 * so a squashed or rebased request's branch is first moved to the commit that will land.
 */
record SourceMover(PullContext context, PullReader reader, GitTransport git) {
  private static final Logger LOG = LoggerFactory.getLogger(SourceMover.class);

  /** Each move restarts the branch's CI, so one whose landing keeps failing is left where it is. */
  private static final int MAX_MOVES = 2;

  /** Returns false if someone has pushed to one of the branches since its approval. */
  boolean moveAll(Map<Change, String> landingCommits) {
    var moved = new LinkedHashMap<Long, String>();
    for (var entry : landingCommits.entrySet()) {
      long number = Long.parseLong(entry.getKey().proposal());
      PushResult result = move(number, entry.getKey(), entry.getValue());
      if (result instanceof PushResult.LostRace) {
        return false;
      } else if (result instanceof PushResult.Declined declined) {
        LOG.info("{}: not moving the branch of {}: {}", context.target(), number, declined.words());
      } else {
        moved.put(number, entry.getValue());
      }
    }
    // The forge judges trunk's push by the heads that it has recorded by then.
    PullWait.until(
        context.api(),
        () -> {
          moved.entrySet().removeIf(it -> hasHead(it.getKey(), it.getValue()));
          return moved.isEmpty();
        });
    return true;
  }

  /** A moved branch may hold other people's work, so it goes back if that has not landed. */
  void restore(Change change) {
    PullHistory history = reader.history(Long.parseLong(change.proposal())).orElse(null);
    if (history == null || history.movedTo().isEmpty()) {
      return;
    }
    Optional<Branch> source = context.api().writableSource(history.shown);
    Optional<ObjectId> tip = source.flatMap(git::tip);
    if (tip.isPresent() && history.movedTo().contains(tip.get().name())) {
      ObjectId approved = ObjectId.fromString(history.unmoved(tip.get().name()));
      git.fetchMissing(context.api().remote(), List.of(approved));
      if (git.forcePush(source.orElseThrow(), tip.get(), approved)
          instanceof PushResult.Declined no) {
        LOG.warn("{}: cannot move {} back: {}", context.target(), history.shown.url(), no.words());
      }
    }
  }

  private PushResult move(long number, Change change, String commit) {
    PullHistory history = reader.history(number).orElse(null);
    Branch source =
        history == null || isShared(history.shown)
            ? null
            : context.api().writableSource(history.shown).orElse(null);
    if (history == null || source == null) {
      return new PushResult.Declined("it is shared, or the bot may not push to it");
    }
    String approved = Objects.requireNonNull(change.revision());
    try {
      ObjectId tip = git.tip(source).orElse(null);
      if (tip == null || !history.unmoved(tip.name()).equals(approved)) {
        return new PushResult.LostRace();
      }
      if (history.records.stream()
              .filter(it -> it.record().move() != null && !it.record().move().to().equals(commit))
              .filter(it -> !it.comment().stamp().time().isBefore(change.approvedAt()))
              .count()
          >= MAX_MOVES) {
        return new PushResult.Declined("it has been moved and moved back too often");
      }
      // The record comes first, or the bot's own push would void the approval.
      String text = "Moving the branch from %s to %s, which is about to land (`update_source`).";
      new PullWriter(context)
          .post(
              history,
              text.formatted(approved, commit),
              new BotRecord("move " + commit, null, null, new BotRecord.Move(approved, commit)));
      return git.forcePush(source, tip, ObjectId.fromString(commit));
    } catch (ForgeException e) {
      if (e.kind() == ForgeException.Kind.TRANSIENT) {
        throw e;
      }
      return new PushResult.Declined(ErrorMessages.describe(e));
    }
  }

  private boolean isShared(PullRequest request) {
    if (request.fork() != null) {
      return false;
    }
    reader.index.refresh();
    return context.isATrunk(request.branch())
        || context.api().protection(request.branch()).isProtected()
        || reader.index.openRequests().stream()
            .anyMatch(it -> it.number() != request.number() && it.comesFrom(request.branch()));
  }

  private boolean hasHead(long number, String commit) {
    return context.api().request(number).filter(it -> !it.head().equals(commit)).isEmpty();
  }
}
