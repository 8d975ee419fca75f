package io.tarmac4j.router.web.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.FailedTest;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.BuildStore;
import java.util.List;
import java.util.Optional;

/**
 * A build in a list.
 *
 * @param state its result, or "running" or "waiting"; "lost" if it ended without a result
 */
public record BuildLine(BuildStore.Row row, String state) {
  /** {@code active} is the build as its queue shows it, if it is still there. */
  static BuildLine of(BuildStore.Row row, Optional<QueueView.Build> active) {
    String unfinished =
        active.map(it -> it.startedAt() == null ? "waiting" : "running").orElse("lost");
    return new BuildLine(row, requireNonNullElse(row.result(), unfinished));
  }

  public boolean isActive() {
    return state.equals("running") || state.equals("waiting");
  }

  public List<FailedTest> failedTests() {
    return row.contents().failedTests();
  }

  /** The first few, for a list of builds. */
  public String failedTestNames() {
    return Formats.some(failedTests().stream().map(FailedTest::name).toList(), 3);
  }

  public String subject() {
    List<String> proposals = row.contents().proposals();
    return (row.contents().kind().equals("try") ? "a try of " : "")
        + (proposals.isEmpty() ? "trunk" : Formats.some(proposals, 6));
  }
}
