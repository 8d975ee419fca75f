package io.tarmac4j.router.queue.rules;

import io.tarmac4j.router.queue.state.Mark;
import io.tarmac4j.router.queue.state.TrunkState;

/** Discards the builds and results of other rules than those now in force. */
record RuleChanges(QueueTransaction queue) {
  /**
   * Called when a process starts and when a job ends, but not on every tick: two routers with
   * different configs would cancel each other's jobs twice a second.
   */
  void check() {
    var old = queue.rules;
    var current = queue.policy.rules();
    if (current == null) {
      return;
    }
    queue.rules = current;
    if (old != null && (old.satisfies(current) || current.satisfies(old))) {
      return;
    }
    new Lanes(queue).forget("the rules have changed");
    // A landing may have been pushed already. The merger tells, and refuses it otherwise.
    queue.jobs.forEach(queue::cancel);
    queue.jobs.replaceAll(job -> job.again(queue.nextId()));
    queue.checks = null;
    queue.trunk = TrunkState.UNKNOWN;
    queue.updateAll(entry -> entry.without(Mark.HELD, Mark.CLEARED));
  }
}
