package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.FailedTest;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.queue.state.FlakeHistory;
import io.tarmac4j.router.queue.state.FlakyTest;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlakeRulesTest extends Story {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTestThatFailsAndThenPassesOnTheSameInputsIsListedForThirtyDays(boolean named) {
    configure(Policies.of(1, 1, AUTO, false, StopCondition.NEVER));
    var branch = approve("a").that(Trait.FAILS_ONCE);
    if (named) {
      project.checks.define(List.of("server"));
      branch.touching("server");
    }
    poll();
    drainNaming("ClockTest.midnight");

    assertThat(rejected()).isEmpty();
    assertThat(rig.view().flakyTests())
        .extracting(it -> it.name() + " " + it.check() + " " + it.count())
        .containsExactly("ClockTest.midnight " + (named ? "server" : null) + " 1");
    pass(Duration.ofDays(31));
    assertThat(rig.view().flakyTests()).isEmpty();
  }

  @Test
  void aTestThatPassesOnOtherInputsIsNotFlaky() {
    configure(Policies.of(4, 1, 1, false, StopCondition.NEVER));
    approve("a");
    approve("b").that(Trait.FAILS);
    approve("c");
    poll();
    drainNaming("ParserTest.empty");

    assertThat(rejected()).containsExactly("b");
    assertThat(rig.view().flakyTests()).isEmpty();
  }

  @Test
  void aFailureAfterAPassCountsToo() {
    var run = new FlakeHistory.FailedRun("tree", null, List.of("t"), false);

    var history =
        FlakeHistory.NONE
            .afterPass(List.of("tree"), false, rig.now)
            .afterFailure(run, rig.now)
            .afterFailure(run, rig.now);

    assertThat(history.tests()).containsExactly(new FlakyTest("t", null, 2, rig.now, false));
  }

  @Test
  void autoNoticesFlakesThatBeginAfterAQuietTime() {
    configure(Policies.of(1, 1, AUTO, false, StopCondition.NEVER));
    for (int change = 0; change < 60; change++) {
      var branch = approve("p" + change);
      if (change >= 45) {
        branch.that(Trait.FAILS_ONCE);
      }
      poll();
      drain();
    }

    assertThat(rejected()).containsExactly("p45", "p46", "p47", "p48", "p49");
  }

  /** Ends every job; each one that fails reports this test. */
  private void drainNaming(String test) {
    while (!rig.jobs.isEmpty()) {
      var work = rig.jobs.get(0);
      Outcome outcome = work.end();
      if (outcome instanceof Outcome.Failed failed) {
        var finding = new Finding("failed", "failed", List.of(new FailedTest(test, "no")));
        outcome = new Outcome.Failed(failed.stack(), finding);
      }
      rig.end(work, outcome, Duration.ofSeconds(1));
      pass(Duration.ofSeconds(1));
    }
  }
}
