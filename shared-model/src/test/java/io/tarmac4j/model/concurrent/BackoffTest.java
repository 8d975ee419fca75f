package io.tarmac4j.model.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  private final Backoff backoff = new Backoff(Duration.ofMillis(1), Duration.ofMillis(5));
  private final AtomicInteger calls = new AtomicInteger();

  @Test
  void delayDoublesUpToTheLimit() {
    assertThat(Stream.of(0, 1, 2, 3, 4, Integer.MAX_VALUE).map(n -> backoff.delay(n).toMillis()))
        .containsExactly(1L, 1L, 2L, 4L, 5L, 5L);
  }

  @Test
  void retriesUntilTheWorkSucceeds() {
    assertThat(backoff.retry(3, e -> true, this::failTwice)).isEqualTo(3);
  }

  @Test
  void throwsTheLastFailureWhenAttemptsRunOut() {
    assertThatIllegalStateException()
        .isThrownBy(() -> backoff.retry(2, e -> true, this::failTwice))
        .withMessage("2");
  }

  @Test
  void stopsAtAPermanentFailureOrAnInterrupt() {
    assertThatIllegalStateException()
        .isThrownBy(() -> backoff.retry(3, e -> false, this::failTwice))
        .withMessage("1");
    Thread.currentThread().interrupt();
    assertThatIllegalStateException()
        .isThrownBy(() -> backoff.retry(3, e -> true, this::failTwice))
        .withMessage("2");
    assertThat(Thread.interrupted()).isTrue();
  }

  private int failTwice() {
    if (calls.incrementAndGet() <= 2) {
      throw new IllegalStateException(calls.toString());
    }
    return calls.get();
  }
}
