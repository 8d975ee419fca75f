package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The five promises hold, and the queue drains, whatever happens in whatever order. */
class PromisesTest {
  /** {@code -Dtarmac.seeds=N} searches longer. */
  private static final int SEEDS = Integer.getInteger("tarmac.seeds", 150);

  @ParameterizedTest(name = "named checks: {0}")
  @ValueSource(booleans = {false, true})
  void promisesHoldThroughMayhem(boolean checks) {
    int landed = 0;
    int seeds = checks ? SEEDS / 2 : SEEDS;
    for (int seed = 0; seed < seeds; seed++) {
      try {
        var mayhem = new Mayhem(seed);
        landed += (checks ? mayhem.withChecks() : mayhem).run(300);
      } catch (AssertionError e) {
        throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
      }
    }
    assertThat(landed).isGreaterThan(10 * seeds);
  }
}
