package io.tarmac4j.notifier.reactions;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Limits a target to one of a reaction's threads, and to none for a while after it hangs. */
final class TargetLock {
  private static final Duration SLOW = Duration.ofSeconds(3);

  private final Semaphore free = new Semaphore(1, true);
  private volatile Instant began = Instant.EPOCH;
  private volatile Instant suspendedUntil = Instant.EPOCH;

  /** Waits for the target's current event to finish, unless that one is slow. */
  boolean tryAcquire() throws InterruptedException {
    Duration timeout = SLOW.minus(Duration.between(began, Instant.now()));
    if (Instant.now().isBefore(suspendedUntil)
        || !free.tryAcquire(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
      return false;
    }
    began = Instant.now();
    return true;
  }

  boolean slow() {
    return Duration.between(began, Instant.now()).compareTo(SLOW) > 0;
  }

  /** Refuses the lock for a time. Otherwise each of the target's events would hang in turn. */
  void suspend(Duration time) {
    suspendedUntil = Instant.now().plus(time);
  }

  void release() {
    free.release();
  }
}
