package io.tarmac4j.merger;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.merger.output.LiveLog;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Host;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.CheckRequest;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.model.process.Cancellation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the jobs that the routes deliver, and reports on them. */
final class Worker {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

  private final String name =
      "%s-%d-%s"
          .formatted(
              Host.name(),
              ProcessHandle.current().pid(),
              Integer.toHexString(new Random().nextInt()));
  private final Config config;
  private final Jobs jobs;
  private final int slots;
  private final List<Run> running = new ArrayList<>();
  private final Set<String> cancelled = Collections.newSetFromMap(Caches.recent());
  private boolean leaving;

  /** One run of a job. A job that is delivered twice runs twice. */
  private record Run(String id, Cancellation cancellation, LiveLog log) {}

  Worker(Config config, Jobs jobs, int slots) {
    this.config = config;
    this.jobs = jobs;
    this.slots = slots;
  }

  int slots() {
    return slots;
  }

  /** Heartbeats list the job until its result is sent, so the router never thinks it lost. */
  void run(Job job, Consumer<Report> router) {
    Run taken = take(job.id(), new LiveLog(config, name, job.id(), router));
    try {
      long start = System.nanoTime();
      boolean builds = job.address().equals(Addresses.JOBS) && !taken.cancellation().isCancelled();
      if (builds) {
        router.accept(new Report.Started(name, job.target(), job.id()));
        LOG.info("{}: building {}", job.target(), subject(job));
      }
      Jobs.Result result = jobs.run(job, taken.cancellation(), taken.log().sink());
      long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
      if (builds) {
        LOG.info(
            "{}: the build of {} ended after {} s: {}",
            job.target(),
            subject(job),
            Math.round(millis / 100.0) / 10.0,
            result.outcome().accept(new OutcomeText(check(job) != null)));
      } else if (result.outcome() instanceof Outcome.Outage outage) {
        String what = job instanceof Job.Land ? "push" : "make previews";
        LOG.info("{}: cannot {} for now: {}", job.target(), what, outage.reason());
      }
      taken.log().end(!(result.outcome() instanceof Outcome.Stopped));
      router.accept(
          new Report.Finished(
              name, job.target(), job.id(), result.outcome(), result.log(), millis));
    } finally {
      finish(taken);
    }
  }

  /** Sends what the running builds have printed since the last call. */
  void sendOutput() {
    List<Run> runs;
    synchronized (this) {
      runs = List.copyOf(running);
    }
    runs.forEach(run -> run.log().send());
  }

  Report.Heartbeat heartbeat() {
    jobs.closeIdle();
    synchronized (this) {
      var ids = running.stream().map(Run::id).distinct().toList();
      return new Report.Heartbeat(name, leaving ? 0 : slots, ids);
    }
  }

  /** The id is remembered, since a cancellation may arrive before its job. */
  synchronized void cancel(String id) {
    cancelled.add(id);
    running.stream().filter(job -> job.id().equals(id)).forEach(job -> job.cancellation().cancel());
  }

  /** Cancels every job, and any that still arrives. */
  synchronized void leave() {
    leaving = true;
    running.forEach(job -> job.cancellation().cancel());
  }

  /** Waits until every job has been answered, or the time is up. */
  synchronized void awaitNone(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!running.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  private synchronized Run take(String id, LiveLog log) {
    var job = new Run(id, new Cancellation(), log);
    running.add(job);
    if (leaving || cancelled.contains(id)) {
      job.cancellation().cancel();
    }
    return job;
  }

  private synchronized void finish(Run job) {
    running.remove(job);
    notifyAll();
  }

  private static String subject(Job job) {
    String check = check(job);
    return check == null ? proposals(job) : proposals(job) + " (check " + check + ")";
  }

  private static @Nullable String check(Job job) {
    CheckRequest request = job instanceof Job.Build build ? build.checks() : null;
    return request == null ? null : request.check();
  }

  private static String proposals(Job job) {
    if (job instanceof Job.Build build && !build.changes().isEmpty()) {
      return build.changes().stream().map(Change::proposal).collect(joining(", "));
    }
    return job instanceof Job.Try attempt ? attempt.change().proposal() + " (a try)" : "trunk";
  }
}
