package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.FailedTest;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.FlakeHistory;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Learns from results which tests are flaky, and how many reruns {@code auto} stands for. */
record FlakeRules(QueueTransaction queue) {
  private static final int AUTO = Integer.MAX_VALUE;

  int reruns() {
    int configured = queue.policy.verifyRetries();
    return configured == AUTO ? history().rate().reruns() : configured;
  }

  void rejected(QueueEntry entry) {
    keep(history().with(history().rate().afterRejection(entry.has(Mark.RERUNS))));
  }

  /** Call this before the result is applied, while the failures that it contradicts are there. */
  void observe(ActiveJob job, Outcome outcome) {
    if (outcome instanceof Outcome.Passed passed) {
      passed(job, passed.stack());
    } else if (outcome instanceof Outcome.Failed failed) {
      failed(job, failed);
    } else if (outcome instanceof Outcome.Stale stale && stale.failure() != null) {
      failed(job, stale.failure());
    }
  }

  private void passed(ActiveJob job, Stack stack) {
    var report = stack.checks();
    var inputs = new ArrayList<String>(report == null ? List.of() : report.passed());
    if (report == null || !report.partial()) {
      inputs.add(wholeBuild(stack));
    } else if (job.check() == null || inputs.isEmpty()) {
      // It only merged.
      return;
    }
    boolean clearsSuspects =
        queue.failures.stream()
            .filter(it -> !it.skip() && Objects.equals(it.check(), job.check()))
            .anyMatch(it -> job.tickets().containsAll(it.tickets()));
    keep(history().afterPass(inputs, clearsSuspects, queue.now));
  }

  private void failed(ActiveJob job, Outcome.Failed failure) {
    var report = failure.stack().checks();
    String inputs =
        report == null || report.inputs().isEmpty()
            ? wholeBuild(failure.stack())
            : report.inputs().get(report.inputs().size() - 1);
    var names = failure.finding().tests().stream().map(FailedTest::name).distinct().toList();
    var run = new FlakeHistory.FailedRun(inputs, job.check(), names, isPrivate(job));
    keep(history().afterFailure(run, queue.now));
  }

  /** Which named checks a whole build runs depends on trunk too. */
  private String wholeBuild(Stack stack) {
    String base = stack.checks() == null ? "" : stack.trunkTree();
    return Sha256.of(List.of(String.valueOf(queue.policy.rules()), base, stack.tree()))
        .substring(0, 20);
  }

  private boolean isPrivate(ActiveJob job) {
    var tried = job.tryRequest();
    return tried != null
        ? tried.candidate().isPrivate()
        : job.tickets().stream().anyMatch(it -> queue.entry(it).candidate().isPrivate());
  }

  private FlakeHistory history() {
    return queue.stats.flakes();
  }

  private void keep(FlakeHistory next) {
    queue.stats = queue.stats.with(next);
  }
}
