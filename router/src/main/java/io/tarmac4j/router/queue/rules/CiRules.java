package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.CommitCheck.State;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.Staging;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds that wait for an outside CI. Once its checks decide, a build ends with the outcome that a
 * command would have given, so that batches, blame and tries need no rules of their own.
 */
record CiRules(QueueTransaction queue) {
  /** Bounds the stored queue if a glob matches any name. */
  private static final int MAX_POSTED = 500;

  void staged(ActiveJob job, Outcome.Staged report) {
    if (!job.is(ActiveJob.Kind.TRY)) {
      queue.outage = null;
      queue.update(job.tickets(), entry -> entry.without(Mark.LOSSES, Mark.UNREACHABLE));
    }
    store(job, job.staging().staged(report, queue.now));
  }

  void posted(Input.CheckPosted post) {
    var job = queue.job(post.job()).filter(ActiveJob::isSent).orElse(null);
    if (job != null
        && required(List.of(post.check())).contains(post.check())
        && job.staging().posted().size() < MAX_POSTED) {
      store(job, job.staging().with(new Staging.Posted(post.commit(), post.check())));
    }
  }

  /** Remembers the bot's own push, to tell it from a push by hand when a check fails. */
  void pushed(List<Landing> landings) {
    if (!queue.policy.ci().checks().isEmpty() && !landings.isEmpty()) {
      String tip = landings.get(landings.size() - 1).commit();
      queue.jobs.replaceAll(job -> job.isBuild() ? job.with(job.staging().withPushed(tip)) : job);
    }
  }

  /** A build times out only here, so that results which came while no router ran still count. */
  void read(Input.ChecksRead reading) {
    new RuleChanges(queue).check();
    var known = queue.job(reading.job()).filter(ActiveJob::awaitsCi).orElse(null);
    if (known == null) {
      return;
    }
    String error = reading.error();
    var reported = required(reading.checks()).stream().filter(it -> it.state() != State.MISSING);
    Staging staging =
        error == null
            ? known.staging().withRead(reported.toList())
            : known.staging().withError(error);
    ActiveJob job = store(known, staging);
    Outcome.Staged build = Objects.requireNonNull(staging.build());
    List<CommitCheck> checks = staging.checks(queue.policy.ci().checks());
    var failed = checks.stream().filter(it -> it.state() == State.FAILURE).toList();
    Instant deadline = Objects.requireNonNull(staging.since()).plus(queue.policy.ci().timeout());
    if (checks.isEmpty()) {
      end(job, new Outcome.Stale("ci_checks has changed since the build"));
    } else if (error == null && !failed.isEmpty()) {
      fail(job, build, failed, reading.trunk());
    } else if (error == null && checks.stream().allMatch(it -> it.state() == State.SUCCESS)) {
      end(job, build.passed());
    } else if (!queue.now.isBefore(deadline)) {
      timeOut(job, build, checks);
    }
  }

  /** As with commands, a failure blames nobody if someone has pushed to trunk meanwhile. */
  private void fail(
      ActiveJob job, Outcome.Staged build, List<CommitCheck> failed, @Nullable String trunk) {
    var stack = build.passed().stack();
    var failure = new Outcome.Failed(stack, CiFindings.failed(build.commit(), failed));
    if (job.is(ActiveJob.Kind.TRY)
        || stack.trunk().equals(trunk)
        || (job.current() && trunk != null && trunk.equals(job.staging().pushed()))) {
      end(job, failure);
    } else if (trunk != null
        && queue.job(ActiveJob.Kind.LAND).filter(ActiveJob::isSent).isEmpty()) {
      // While a push is under way, only its result can tell who moved trunk.
      end(job, new Outcome.Stale("trunk moved during the build", failure));
    }
  }

  private void timeOut(ActiveJob job, Outcome.Staged build, List<CommitCheck> checks) {
    var finding =
        CiFindings.timedOut(
            build.commit(), checks, queue.policy.ci().timeout(), job.staging().error());
    if (job.is(ActiveJob.Kind.TRUNK)) {
      // Silence does not show that trunk is red, or that it is not: the suspect is skipped.
      queue.jobs.remove(job);
      for (var entry : List.copyOf(queue.entries.values())) {
        if ((entry.has(Mark.HELD) || failedAlone(entry.ticket()))
            && !queue.landing().contains(entry.ticket())) {
          new VerdictRules(queue)
              .skipAndCommentOnce(entry.without(Mark.HELD), finding, Mark.TOLD_OF_CI, job.id());
        }
      }
    } else if (job.is(ActiveJob.Kind.TRY)) {
      new TryBuilds(queue).giveUp(job, finding.summary());
    } else {
      queue.update(job.tickets(), entry -> entry.plus(Mark.CI_TIMED_OUT));
      end(job, new Outcome.Skipped(build.passed().stack(), finding));
    }
  }

  private boolean failedAlone(int ticket) {
    return queue.failures.stream()
        .anyMatch(
            it ->
                it.tickets().equals(List.of(ticket)) && new TrunkHealth(queue).needsTrunkBuild(it));
  }

  private void end(ActiveJob job, Outcome outcome) {
    Instant began = Objects.requireNonNullElse(job.assignment().startedAt(), job.staging().since());
    queue.replace(job, job.with(Staging.NONE));
    ResultRules.apply(
        queue, new Input.Finished(job.id(), outcome, Duration.between(began, queue.now)));
  }

  private List<CommitCheck> required(List<CommitCheck> reported) {
    return CommitCheck.required(queue.policy.ci().checks(), reported);
  }

  private ActiveJob store(ActiveJob job, Staging staging) {
    ActiveJob next = job.with(staging);
    queue.replace(job, next);
    return next;
  }
}
