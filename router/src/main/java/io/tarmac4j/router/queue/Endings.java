package io.tarmac4j.router.queue;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Event;
import org.jspecify.annotations.Nullable;

/** The ways in which an entry leaves the queue without landing, or steps aside for a while. */
record Endings(Draft queue) {

  void reject(Entry entry, Finding finding, @Nullable String job) {
    end(entry, Event.Type.REJECTED, finding.summary(), true).finding(finding).job(job);
    queue.shift = queue.shift.judging();
  }

  void cancel(Entry entry, String requester) {
    end(entry, Event.Type.CANCELLED, "cancelled by " + requester, true).requester(requester);
  }

  /** The approval is gone from the forge. Should a later poll show it again, it is queued again. */
  void withdraw(Entry entry, String reason) {
    end(entry, Event.Type.CANCELLED, reason, false);
  }

  Event.Builder skip(Entry entry, String reason) {
    var skipped = entry.plus(Mark.SKIPS);
    var until = BackOff.SKIP.after(skipped.count(Mark.SKIPS), queue.now);
    queue.pullOut(entry.ticket());
    queue.put(skipped.waiting("skipped: " + reason, until));
    queue.shift = queue.shift.judging();
    return queue.announce(Event.Type.SKIPPED, entry.candidate()).summary(reason);
  }

  /** A skip that is explained on the proposal, but only the first time. */
  void skipAndTellOnce(Entry entry, Finding finding, Mark told, String job) {
    skip(entry.plus(told), finding.summary())
        .comment(entry.has(told) ? null : finding.comment())
        .job(job);
  }

  private Event.Builder end(Entry entry, Event.Type type, String summary, boolean binding) {
    queue.pullOut(entry.ticket());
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
