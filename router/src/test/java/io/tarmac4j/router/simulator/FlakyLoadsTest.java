package io.tarmac4j.router.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FlakyLoadsTest {
  @Test
  void autoRejectsFewGoodChangesWhenATenthOfBuildsFlake() {
    var result = FlakyLoads.run(FlakyLoads.ONE_BY_ONE, 0.10, FlakyLoads.AUTO, 2);

    assertThat(result.wrongedPerThousand()).isLessThanOrEqualTo(5);
  }

  @Test
  void autoOnlySamplesWhenNothingFlakes() {
    var result = FlakyLoads.run(FlakyLoads.ONE_BY_ONE, 0, FlakyLoads.AUTO, 1);

    assertThat(result.rerunsPerRejection()).isBetween(0.1, 0.3);
  }
}
