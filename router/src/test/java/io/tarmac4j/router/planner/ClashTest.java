package io.tarmac4j.router.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Change 0 passed in a build that was dropped, and may fail with what has landed since. */
class ClashTest {
  private static final int CHANGES = 30;

  @Test
  void oneFailureIsBlamedOnTheChangesThatHaveNotPassed() {
    var model = new FailureModel(afterFailures(1, 0.004));

    assertThat(model.suspects()).containsExactly(List.of(1, 2));
  }

  @Test
  void failuresThatShareOnlyAChangeThatPassedAreBlamedOnIt() {
    var model = new FailureModel(afterFailures(4, 0.004));

    assertThat(model.isTrusted(0)).isFalse();
    assertThat(model.bad(0).chance()).isGreaterThan(0.5);
  }

  @Test
  void theFirstChangeIsBuiltAloneAfterTwelveFailuresHoweverUnlikelyAClashIs() {
    assertThat(Planner.plan(afterFailures(12, 1e-9)).start()).containsExactly(List.of(0));
  }

  @Test
  void theClashRateFollowsTheRebuilds() {
    var record = TrackRecord.NONE;
    for (int rebuild = 0; rebuild < 500; rebuild++) {
      record = record.landed();
    }

    assertThat(record.clashRate()).isEqualTo(0.002);
    assertThat(record.failed().failed().clashRate()).isBetween(0.008, 0.01);
  }

  /** Each failure is of change 0 and two others, which are in no other. */
  private static Backlog afterFailures(int count, double clashRate) {
    var changes =
        IntStream.range(0, CHANGES)
            .mapToObj(it -> new Backlog.Change(Backlog.NONE, 0, it == 0, false, false))
            .toList();
    var failures =
        IntStream.range(0, count)
            .mapToObj(it -> new Backlog.Failure(List.of(0, 2 * it + 1, 2 * it + 2), true))
            .toList();
    return new Backlog(
        changes,
        List.of(),
        List.of(),
        failures,
        new TrackRecord(190, 10),
        clashRate,
        CHANGES,
        1,
        false,
        1);
  }
}
