package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.FailedTest;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.testing.Samples;
import io.tarmac4j.router.testing.Schemas;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlakyTestsPagesTest extends RouterFixture {
  @Override
  String settings() {
    return "verify_retries = auto";
  }

  @Test
  void failedAndFlakyTestsShowAsTextUnlessTheyArePrivate() {
    connectMerger();
    String hidden = flake("secret-fix", "HiddenTest.one");
    String job = flake("fix", "ClockTest.<b>");

    assertThat(get("/log?job=" + job).body())
        .containsSubsequence("Failed tests", "ClockTest.&lt;b&gt;", "1 &lt; 2");
    assertThat(get("/log?job=" + hidden).body()).doesNotContain("HiddenTest");
    eventually()
        .untilAsserted(
            () ->
                assertThat(get("/").body())
                    .containsSubsequence(
                        "Failed builds",
                        "ClockTest.&lt;b&gt;",
                        "Flaky tests",
                        "ClockTest.&lt;b&gt;",
                        "1 time")
                    .doesNotContain("HiddenTest"));
    assertThat(Schemas.check("status", get("/api/status").body()))
        .contains("\"flaky_tests\":[{\"name\":\"ClockTest.<b>\",\"count\":1,")
        .doesNotContain("HiddenTest", "is_private");
  }

  /** Lands a proposal on its rerun, and returns the job that failed. */
  private String flake(String branch, String test) {
    queue(branch);
    Job.Build build = nextBuild();
    var finding = new Finding("failed", "failed", List.of(new FailedTest(test, "1 < 2")));
    finish(build, new Outcome.Failed(Samples.stack(build.changes()), finding), "output");
    passAndLand(nextBuild(), "Fix it");
    return build.id();
  }
}
