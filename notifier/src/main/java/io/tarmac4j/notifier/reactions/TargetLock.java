package io.tarmac4j.notifier.reactions;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Gives one target one thread of a reaction at most, and none for a while after it hung. */
final class TargetLock {
  private static final Duration SLOW = Duration.ofSeconds(3);

  private final Semaphore free = new Semaphore(1, true);
  private volatile Instant began = Instant.EPOCH;
  private volatile Instant restsUntil = Instant.EPOCH;

  /** Waits behind the target's last event, unless that one is slow. */
  boolean take() throws InterruptedException {
    Duration patience = SLOW.minus(Duration.between(began, Instant.now()));
    if (Instant.now().isBefore(restsUntil)
        || !free.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
      return false;
    }
    began = Instant.now();
    return true;
  }

  boolean slow() {
    return Duration.between(began, Instant.now()).compareTo(SLOW) > 0;
  }

  /** Refuses turns for a time, or each of the target's events would hang after the other. */
  void rest(Duration time) {
    restsUntil = Instant.now().plus(time);
  }

  void release() {
    free.release();
  }
}
