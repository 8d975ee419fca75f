package io.tarmac4j.router.queue.view;

import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.BuildFailure;
import io.tarmac4j.router.queue.state.QueueEntry;
import io.tarmac4j.router.queue.state.QueueState;
import java.util.ArrayList;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says where each of an entry's named checks stands. */
final class CheckProgress {
  private CheckProgress() {}

  static String describe(QueueEntry entry, QueueState queue, @Nullable BuildFailure failure) {
    var states = new ArrayList<String>();
    boolean allPassed = true;
    for (String check : Objects.requireNonNull(entry.checks())) {
      var jobs =
          queue.jobs().stream()
              .filter(it -> check.equals(it.check()) && it.tickets().contains(entry.ticket()))
              .toList();
      boolean passed = jobs.stream().anyMatch(it -> it.is(ActiveJob.Kind.PASSED));
      boolean running = jobs.stream().anyMatch(it -> it.assignment().startedAt() != null);
      allPassed &= passed;
      states.add(check + (passed ? " passed" : running ? " is running" : " waits"));
    }
    if (allPassed) {
      return "passed; waits for the builds of proposals that share its checks";
    }
    var doing =
        failure == null
            ? "building"
            : "building again, after " + failure.check() + " failed in a build with it";
    return doing + ": " + String.join(", ", states);
  }
}
