package io.tarmac4j.merger;

import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.process.Cancellation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The jobs that this merger is running, and the cancellations that it has received. */
final class RunningJobs {
  /** One run of a job. A job that is delivered twice runs twice. */
  record Run(String id, Cancellation cancellation) {}

  private final List<Run> taken = new ArrayList<>();
  private final Set<String> cancelled = Collections.newSetFromMap(Caches.recent());
  private boolean leaving;

  synchronized Run take(String id) {
    var job = new Run(id, new Cancellation());
    taken.add(job);
    if (leaving || cancelled.contains(id)) {
      job.cancellation().cancel();
    }
    return job;
  }

  synchronized void finish(Run job) {
    taken.remove(job);
    notifyAll();
  }

  /** The id is remembered, since a cancellation may arrive before its job. */
  synchronized void cancel(String id) {
    cancelled.add(id);
    taken.stream().filter(job -> job.id().equals(id)).forEach(job -> job.cancellation().cancel());
  }

  /** Cancels every job, and any that still arrives. */
  synchronized void leave() {
    leaving = true;
    taken.forEach(job -> job.cancellation().cancel());
  }

  synchronized boolean isLeaving() {
    return leaving;
  }

  synchronized List<String> ids() {
    return taken.stream().map(Run::id).distinct().toList();
  }

  /** Waits until every job has been answered, or the time is up. */
  synchronized void awaitNone(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!taken.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
