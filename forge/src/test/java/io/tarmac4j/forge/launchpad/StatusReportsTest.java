package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.model.CommitCheck.State.CANCELLED;
import static io.tarmac4j.model.CommitCheck.State.FAILURE;
import static io.tarmac4j.model.CommitCheck.State.PENDING;
import static io.tarmac4j.model.CommitCheck.State.SUCCESS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tarmac4j.model.CommitCheck;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatusReportsTest extends OnLaunchpad {
  /** All digits, so that it is misread unless it is quoted. */
  private static final String COMMIT = "1234567890".repeat(3) + "123456e789";

  @Test
  void theLastReportOfEachTitleAndArchitectureCounts() {
    widget.trunk.report(COMMIT, Map.of("title", "docs", "result", "Failed"));
    for (int report = 0; report < 320; report++) {
      widget.trunk.report(COMMIT, Map.of("title", "docs", "result", "Running"));
    }
    widget.trunk.report(
        COMMIT, Map.of("title", "docs", "result", "Succeeded", "url", "https://ci.example.org/1"));
    Map.of("amd64", "Succeeded", "arm64", "Failed")
        .forEach(
            (architecture, result) ->
                widget.trunk.report(
                    COMMIT,
                    Map.of(
                        "title",
                        "test:0",
                        "result",
                        result,
                        "distro_arch_series_link",
                        architecture)));
    widget.trunk.report("f".repeat(40), Map.of("title", "docs", "result", "Failed"));
    widget.fork.report(COMMIT, Map.of("title", "lint", "result", "Succeeded"));

    assertThat(forge.checks(COMMIT))
        .containsExactlyInAnyOrder(
            new CommitCheck("docs", SUCCESS, "https://ci.example.org/1"),
            new CommitCheck("test:0", SUCCESS, null),
            new CommitCheck("test:0", FAILURE, null));
  }

  @Test
  void aReportWithNoVerdictNeitherPassesNorFails() {
    var broken = widget.trunk.ciBuild("Chroot problem");
    var running = widget.trunk.ciBuild("Currently building");
    widget.trunk.report(COMMIT, Map.of("title", "a", "ci_build_link", broken));
    widget.trunk.report(COMMIT, Map.of("title", "b", "ci_build_link", running));
    widget.trunk.report(COMMIT, Map.of("title", "c", "result", "Skipped"));
    widget.trunk.report(COMMIT, Map.of("title", "d", "result", "Cancelled"));

    assertThat(forge.checks(COMMIT))
        .extracting(CommitCheck::state, CommitCheck::url)
        .containsExactly(
            tuple(CANCELLED, broken.webLink()),
            tuple(PENDING, running.webLink()),
            tuple(CANCELLED, null),
            tuple(CANCELLED, null));
  }
}
