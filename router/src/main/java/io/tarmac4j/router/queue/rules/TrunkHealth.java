package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.messages.CheckReport;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.TrunkState;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** Implements {@code hold_when_trunk_fails}: no proposal is rejected because trunk is broken. */
record TrunkHealth(QueueTransaction queue) {

  private static final Backoff BACKOFF =
      new Backoff(Duration.ofSeconds(30), Duration.ofMinutes(15));

  boolean isRed(String tree) {
    var red = queue.trunk.red();
    return red != null && red.covers(tree);
  }

  /** Whether trunk must be verified before this failure can reject its proposal. */
  boolean needsTrunkBuild(BuildFailure failure) {
    return queue.policy.holdWhenTrunkFails()
        && failure.current()
        && failure.tickets().size() == 1
        && !failure.skip()
        && !queue.trunk.green().contains(failure.under())
        && !isRed(failure.under());
  }

  /** Whether trunk alone should be built now. */
  boolean isBuildDue(QueueOrder order) {
    if (queue.job(ActiveJob.Kind.TRUNK).isPresent()
        || !queue.landing().isEmpty()
        || queue.entries.isEmpty()) {
      return false;
    }
    return (isRecheckDue() && isAnyHeld()) || awaitingTrunk(order).isPresent();
  }

  void startBuildIfDue(QueueOrder order) {
    if (isBuildDue(order)) {
      var check = awaitingTrunk(order).map(BuildFailure::check).orElse(null);
      queue.jobs.add(
          ActiveJob.unsent(queue.nextId(), ActiveJob.Kind.TRUNK, List.of(), null).withCheck(check));
    }
  }

  private Optional<BuildFailure> awaitingTrunk(QueueOrder order) {
    return queue.failures.stream()
        .filter(
            it ->
                needsTrunkBuild(it)
                    && new Lanes(queue).isFirst(it.tickets().get(0), it.check(), order))
        .findFirst();
  }

  /** Trunk's tree; for one check's build, its input id on trunk. */
  static String base(Stack stack) {
    var report = stack.checks();
    return report == null || !report.partial() || report.inputs().isEmpty()
        ? stack.trunkTree()
        : report.inputs().get(0);
  }

  void hold(QueueEntry entry, BuildFailure failure) {
    queue.put(entry.plus(Mark.HELD).plus(Mark.TOLD_OF_HOLD).without(Mark.ALONE, Mark.RERUNS));
    queue.discardBuildsOf(entry.ticket());
    if (!entry.has(Mark.TOLD_OF_HOLD)) {
      queue
          .announce(Event.Type.HELD, entry.candidate())
          .summary("trunk is red, so this failure is not held against it")
          .comment(
              "This proposal failed, but so does trunk without it. It stays approved, and is built again once trunk has changed or passes.\n\n"
                  + failure.finding().comment())
          .job(failure.job());
    }
  }

  /** A build of trunk alone passed. */
  void passed(Stack stack) {
    passes(base(stack));
    outdateAllBut(base(stack));
  }

  void passes(String tree) {
    release();
    queue.trunk = queue.trunk.passing(tree);
  }

  /** If a build started from another tree than the failing one, trunk may be fixed. */
  void buildStartedFrom(String tree) {
    if (!isRed(tree)) {
      release();
    }
  }

  void recheckNow() {
    var red = queue.trunk.red();
    if (red != null) {
      queue.trunk =
          queue.trunk.with(
              new TrunkState.Red(red.tree(), red.summary(), 0, queue.now, red.inputs()));
    }
  }

  /** Forgets a failing trunk if the setting is off, or if a check is due and nothing is held. */
  void review() {
    if (!queue.policy.holdWhenTrunkFails() || (isRecheckDue() && !isAnyHeld())) {
      release();
    }
  }

  private boolean isRecheckDue() {
    var red = queue.trunk.red();
    return red != null
        && (red.checks() == 0 || queue.policy.stop().isRetryDue(red.checkAt(), queue.now));
  }

  /** A build of trunk alone failed. */
  void failed(Stack stack, Finding finding) {
    String tree = stack.trunkTree();
    buildStartedFrom(tree);
    var red = queue.trunk.red();
    int checks = red == null ? 1 : red.checks() + 1;
    var checkAt = queue.now.plus(BACKOFF.delay(checks));
    var inputs = new TreeSet<String>(stack.checks() == null ? List.of() : stack.checks().inputs());
    if (red != null && red.inputs() != null) {
      inputs.addAll(red.inputs());
    }
    var failing = inputs.isEmpty() ? null : List.copyOf(inputs);
    queue.trunk =
        queue.trunk.with(new TrunkState.Red(tree, finding.summary(), checks, checkAt, failing));
    outdateAllBut(base(stack));
  }

  /** Failures on older trunk trees can no longer be compared with trunk, so they stop counting. */
  private void outdateAllBut(String tree) {
    queue.failures.replaceAll(
        it ->
            needsTrunkBuild(it)
                    && !it.under().equals(tree)
                    && (it.check() == null || CheckReport.isInputOf(it.check(), tree))
                ? it.outdated()
                : it);
  }

  private boolean isAnyHeld() {
    return queue.entries.values().stream().anyMatch(entry -> entry.has(Mark.HELD));
  }

  private void release() {
    if (queue.trunk.red() != null) {
      queue.trunk = queue.trunk.with(null);
      queue.updateAll(entry -> entry.without(Mark.HELD));
    }
  }
}
