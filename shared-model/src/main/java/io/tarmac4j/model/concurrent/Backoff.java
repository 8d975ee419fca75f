package io.tarmac4j.model.concurrent;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Delays that double after each failure, from {@code first} up to {@code longest}. */
public record Backoff(Duration first, Duration longest) {
  /** The delay after this many failures in a row, counted from 1. */
  public Duration delay(int failures) {
    Duration delay = first.multipliedBy(1L << Math.max(0, Math.min(failures - 1, 30)));
    return delay.compareTo(longest) < 0 ? delay : longest;
  }

  /**
   * Calls {@code work} up to {@code attempts} times, while what it throws is {@code retryable}. It
   * then throws the last failure, as it does when interrupted.
   */
  public <T> T retry(int attempts, Predicate<RuntimeException> retryable, Supplier<T> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        return work.get();
      } catch (RuntimeException e) {
        if (attempt >= attempts || !retryable.test(e) || !sleep(attempt)) {
          throw e;
        }
      }
    }
  }

  /**
   * Sleeps for a random 50 to 100% of the delay, so that competing clients do not retry together.
   *
   * @return false if the thread is interrupted, which it then stays
   */
  public boolean sleep(int failures) {
    long millis = delay(failures).toMillis();
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(millis / 2, millis + 1));
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
