package io.tarmac4j.router.dispatch;

import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Step;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.store.BuildStore;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Records the builds that one step of a queue sent, started, cancelled or ended. */
record BuildRecorder(BuildStore builds, Step step, Instant now) {
  void record(Handle transaction, Input input) {
    Set<String> changed =
        step.jobs().stream().map(Job::id).collect(Collectors.toCollection(HashSet::new));
    if (input instanceof Input.Started started) {
      // It may have been sent by a release that recorded no builds.
      changed.add(started.job());
    }
    for (ActiveJob job : step.state().jobs()) {
      if (changed.contains(job.id()) && !job.is(ActiveJob.Kind.LAND)) {
        sent(transaction, job);
      }
    }
    if (input instanceof Input.Started started) {
      builds.started(transaction, started.job(), started.merger());
    }
    step.cancellations().forEach(job -> builds.cancelled(transaction, job));
    for (Input.Finished end : step.ended()) {
      builds.ended(transaction, end.job(), result(end.outcome()), end.took());
      Outcome judged =
          end.outcome() instanceof Outcome.Stale stale ? stale.failure() : end.outcome();
      if (judged instanceof Outcome.Failed failed && !failed.finding().tests().isEmpty()) {
        builds.testsFailed(transaction, end.job(), failed.finding().tests());
      }
    }
  }

  private void sent(Handle transaction, ActiveJob job) {
    Map<Integer, Candidate> queued = new HashMap<>();
    step.state().entries().forEach(entry -> queued.put(entry.ticket(), entry.candidate()));
    var tried = job.tryRequest();
    List<Candidate> members =
        tried != null
            ? List.of(tried.candidate())
            : job.tickets().stream().map(t -> Objects.requireNonNull(queued.get(t))).toList();
    var contents =
        new BuildStore.Contents(
            tried != null ? "try" : members.isEmpty() ? "trunk" : "build",
            members.stream().map(member -> member.change().proposal()).toList());
    boolean isPrivate = members.stream().anyMatch(Candidate::isPrivate);
    builds.sent(transaction, step.state().target(), job.id(), now, isPrivate, contents);
  }

  /** The outcome's stored name, except that a failure stays one though trunk has moved since. */
  private static String result(Outcome outcome) {
    return outcome instanceof Outcome.Stale stale && stale.failure() != null
        ? "failed"
        : outcome.getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }
}
