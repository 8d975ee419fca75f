package io.tarmac4j.merger.job;

import io.tarmac4j.model.process.Cancellation;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Counts the landings under way, so that previews can let them go first. */
final class RunningLandings {
  private final AtomicInteger count = new AtomicInteger();

  void begin() {
    count.incrementAndGet();
  }

  void end() {
    count.decrementAndGet();
  }

  /** Waits up to a second for them to end. Returns false if cancelled. */
  boolean awaitNone(Cancellation cancellation) {
    for (int pauses = 0; count.get() > 0 && pauses < 50; pauses++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
    return !cancellation.isCancelled();
  }
}
