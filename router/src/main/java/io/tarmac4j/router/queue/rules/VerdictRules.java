package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.Verdict;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Rejects, cancels, withdraws and skips entries. */
record VerdictRules(QueueTransaction queue) {

  private static final Backoff BACKOFF = new Backoff(Duration.ofMinutes(1), Duration.ofHours(1));

  void reject(QueueEntry entry, Finding finding, @Nullable String jobId) {
    end(entry, Event.Type.REJECTED, finding.summary(), true).finding(finding).job(jobId);
    queue.cycle = queue.cycle.withVerdict();
  }

  void cancel(QueueEntry entry, String requester) {
    end(entry, Event.Type.CANCELLED, "cancelled by " + requester, true).requester(requester);
  }

  /** The approval is gone from the forge. Should a later poll show it again, it is queued again. */
  void withdraw(QueueEntry entry, String reason) {
    end(entry, Event.Type.CANCELLED, reason, false);
  }

  Event.Builder skip(QueueEntry entry, String reason) {
    var skipped = entry.plus(Mark.SKIPS);
    var until = queue.now.plus(BACKOFF.delay(skipped.count(Mark.SKIPS)));
    queue.put(skipped.waiting("skipped: " + reason, until));
    queue.discardBuildsOf(entry.ticket());
    queue.cycle = queue.cycle.withVerdict();
    return queue.announce(Event.Type.SKIPPED, entry.candidate()).summary(reason).comment(reason);
  }

  /** Skips an entry, and comments on the proposal only the first time. */
  void skipAndCommentOnce(QueueEntry entry, Finding finding, Mark told, String jobId) {
    skip(entry.plus(told), finding.summary())
        .comment(entry.has(told) ? null : finding.comment())
        .job(jobId);
  }

  private Event.Builder end(QueueEntry entry, Event.Type type, String summary, boolean binding) {
    queue.discardBuildsOf(entry.ticket());
    queue.entries.remove(entry.ticket());
    remember(
        new Verdict(
            entry.change(), entry.candidate().isPrivate(), type, summary, queue.now, binding));
    return queue.announce(type, entry.candidate()).summary(summary);
  }

  void remember(Verdict verdict) {
    queue.verdicts.removeIf(old -> old.change().sameApproval(verdict.change()));
    queue.verdicts.add(verdict);
  }
}
