package io.tarmac4j.forge.standin;

import java.util.ArrayDeque;
import java.util.Deque;

/** What a forge does some time after a push. Time is counted in API calls, so tests repeat. */
public final class BackgroundJobs {
  private record Job(long queuedAt, Runnable work) {}

  private final Object lock;
  private final Deque<Job> waiting = new ArrayDeque<>();
  private long calls;
  private int lag;

  BackgroundJobs(Object lock) {
    this.lock = lock;
  }

  /** Lets this many calls see the old state before a job runs. With 0, jobs run at once. */
  public void lag(int lateByCalls) {
    synchronized (lock) {
      lag = lateByCalls;
    }
  }

  /** Stops all jobs, even across people's steps, until {@link #release}. */
  public void hold() {
    lag(Integer.MAX_VALUE);
  }

  public void release() {
    lag(0);
    settle();
  }

  public void add(Runnable work) {
    synchronized (lock) {
      waiting.add(new Job(calls, work));
      if (lag == 0) {
        settle();
      }
    }
  }

  /** Runs all that waits, unless it is held. */
  public void settle() {
    synchronized (lock) {
      while (lag != Integer.MAX_VALUE && !waiting.isEmpty()) {
        waiting.remove().work().run();
      }
    }
  }

  void tick() {
    synchronized (lock) {
      while (!waiting.isEmpty() && calls - waiting.element().queuedAt() >= lag) {
        waiting.remove().work().run();
      }
      calls++;
    }
  }
}
