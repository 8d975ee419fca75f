package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.state.Closure;
import io.tarmac4j.router.queue.state.DrainCycle;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Applies polls and people's requests to a queue. */
record IntakeRules(QueueTransaction queue) {
  /**
   * A verdict is kept this long, so that a slow poll or a repeated message cannot queue it again.
   */
  private static final Duration VERDICTS_LAST = Duration.ofMinutes(15);

  /** This many recent verdicts are kept whatever their age, for the status. */
  private static final int VERDICTS_SHOWN = 50;

  void polled(Input.Polled poll) {
    var listed = new LinkedHashMap<String, Candidate>();
    poll.approved().forEach(candidate -> listed.put(candidate.change().proposal(), candidate));
    forgetVerdicts(listed, poll.began());

    var fresh = new LinkedHashMap<>(listed);
    for (var verdict : queue.verdicts) {
      if (lists(listed, verdict.change())
          && (verdict.binding() || verdict.time().isAfter(poll.began()))) {
        fresh.remove(verdict.change().proposal());
      }
    }
    var landing = queue.landing();
    for (var entry : List.copyOf(queue.entries.values())) {
      var seen = fresh.remove(entry.proposal());
      if (entry.heardAt().isAfter(poll.began()) || landing.contains(entry.ticket())) {
        continue;
      }
      if (seen == null) {
        new VerdictRules(queue).withdraw(entry, "no longer approved");
      } else if (seen.change().sameApproval(entry.change())) {
        queue.put(entry.withCandidate(seen));
      } else {
        int priority = poll.priorities().getOrDefault(entry.proposal(), entry.priority());
        replace(entry, seen, priority, poll.began());
      }
    }
    fresh.forEach((id, it) -> enqueue(it, poll.priorities().getOrDefault(id, 0), poll.began()));
    if (queue.cycle.run() == DrainCycle.Stage.STARTED) {
      queue.cycle = queue.cycle.at(DrainCycle.Stage.POLLED);
    }
  }

  void approved(Input.Approved approval) {
    var candidate = approval.candidate();
    var change = candidate.change();
    if (queue.verdicts.stream().anyMatch(v -> v.landed() && v.change().sameApproval(change))) {
      return;
    }
    queue.verdicts.removeIf(verdict -> verdict.change().sameApproval(change));
    // Even a poll that began this very instant may have missed it.
    var heardAt = queue.now.plusNanos(1);
    var entry = queue.entry(change.proposal()).orElse(null);
    int priority =
        Objects.requireNonNullElse(approval.priority(), entry == null ? 0 : entry.priority());
    if (entry == null) {
      enqueue(candidate, priority, heardAt).requester(approval.requester());
    } else if (entry.change().sameApproval(change)) {
      queue.put(entry.withCandidate(candidate).reapproved(priority, heardAt));
    } else if (queue.landing().contains(entry.ticket())) {
      // The push finds that the approval has changed, and the next poll queues the new one.
      queue.put(entry.reapproved(priority, heardAt));
    } else {
      replace(entry, candidate, priority, heardAt).requester(approval.requester());
    }
  }

  void cancel(Input.Cancel cancel) {
    new TryBuilds(queue).stop(cancel.proposal(), cancel.requester());
    var entry = queue.entry(cancel.proposal()).orElse(null);
    if (entry != null && queue.landing().contains(entry.ticket())) {
      queue.put(entry.cancelled(cancel.requester()));
    } else if (entry != null) {
      new VerdictRules(queue).cancel(entry, cancel.requester());
    }
  }

  void pause(Input.Pause pause) {
    var reason = pause.reason();
    var paused = "paused by " + pause.requester() + (reason == null ? "" : ": " + reason);
    Integer lowest = pause.priority() != null && pause.priority() >= 1 ? pause.priority() : null;
    if (!paused.equals(queue.paused) || !Objects.equals(lowest, queue.pausePriority)) {
      queue.pausePriority = lowest;
      var summary =
          lowest == null
              ? reason
              : new Closure(Objects.toString(reason, ""), lowest, null).describe().strip();
      queue.paused = paused;
      queue.announce(Event.Type.PAUSED).requester(pause.requester()).summary(summary);
    }
    // People pause when something is broken, so discard the builds and failures of that time.
    new Setbacks(queue)
        .cancelJobs(job -> job.isBuild() || job.is(ActiveJob.Kind.TRUNK), "the queue was paused");
    queue.failures.clear();
    queue.checks = queue.checks == null ? null : queue.checks.forgetting();
  }

  void resume(Input.Resume resume) {
    if (queue.paused != null) {
      queue.paused = null;
      queue.pausePriority = null;
      queue.announce(Event.Type.RESUMED).requester(resume.requester());
    }
    new TrunkHealth(queue).recheckNow();
  }

  void runStarted() {
    // The CI goes on with what is staged, but that may be more than a limited run may land.
    var stop = queue.policy.stop();
    boolean limited = stop.afterOneLanding() || stop.only() != null;
    new Setbacks(queue)
        .cancelJobs(
            job -> job.is(ActiveJob.Kind.PASSED) && (limited || !job.awaitsCi()),
            "a new run began");
    queue.jobs.removeIf(
        job -> (job.isBuild() || job.is(ActiveJob.Kind.TRUNK)) && (limited || !job.awaitsCi()));
    queue.jobs.replaceAll(job -> job.awaitsCi() ? job : job.again(queue.nextId()));
    queue.failures.replaceAll(BuildFailure::outdated);
    queue.updateAll(entry -> entry.waiting(null, null).without(Mark.UNREACHABLE));
    queue.outage = null;
    queue.cycle =
        new DrainCycle(
            queue.cycle.landed(), queue.cycle.judged(), 0, false, DrainCycle.Stage.STARTED);
    new TrunkHealth(queue).recheckNow();
  }

  private Event.Builder replace(
      QueueEntry old, Candidate candidate, int priority, Instant heardAt) {
    queue.discardBuildsOf(old.ticket());
    queue.entries.remove(old.ticket());
    return enqueue(candidate.askedBy(old.candidate().askers()), priority, heardAt);
  }

  private Event.Builder enqueue(Candidate candidate, int priority, Instant heardAt) {
    int ticket = queue.nextNumber();
    queue.put(new QueueEntry(ticket, candidate, priority, queue.now, heardAt));
    return queue.announce(Event.Type.QUEUED, candidate);
  }

  private void forgetVerdicts(Map<String, Candidate> listed, Instant began) {
    var old = began.minus(VERDICTS_LAST);
    queue
        .verdicts
        .subList(0, Math.max(0, queue.verdicts.size() - VERDICTS_SHOWN))
        .removeIf(verdict -> verdict.time().isBefore(old) && !lists(listed, verdict.change()));
  }

  private static boolean lists(Map<String, Candidate> listed, Change change) {
    var candidate = listed.get(change.proposal());
    return candidate != null && candidate.change().sameApproval(change);
  }
}
