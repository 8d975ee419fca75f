package io.tarmac4j.merger;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Host;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Cancel;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import java.time.Duration;
import java.util.Random;
import java.util.function.Consumer;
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
  private final Jobs jobs;
  private final RunningJobs running;
  private final int slots;

  Worker(Jobs jobs, RunningJobs running, int slots) {
    this.jobs = jobs;
    this.running = running;
    this.slots = slots;
  }

  int slots() {
    return slots;
  }

  /** Heartbeats list the job until its result is sent, so the router never thinks it lost. */
  void run(Job job, Consumer<Report> router) {
    RunningJobs.Run taken = running.take(job.id());
    try {
      long start = System.nanoTime();
      boolean builds = job.address().equals(Addresses.JOBS) && !taken.cancellation().isCancelled();
      if (builds) {
        router.accept(new Report.Started(name, job.target(), job.id()));
        LOG.info("{}: building {}", job.target(), subject(job));
      }
      Jobs.Result result = jobs.run(job, taken.cancellation());
      long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
      if (builds) {
        LOG.info(
            "{}: the build of {} ended after {} s: {}",
            job.target(),
            subject(job),
            Math.round(millis / 100.0) / 10.0,
            result.outcome().accept(new OutcomeText()));
      } else if (result.outcome() instanceof Outcome.Outage outage) {
        String what = job instanceof Job.Land ? "push" : "make previews";
        LOG.info("{}: cannot {} for now: {}", job.target(), what, outage.reason());
      }
      router.accept(
          new Report.Finished(
              name, job.target(), job.id(), result.outcome(), result.log(), millis));
    } finally {
      running.finish(taken);
    }
  }

  void cancel(Cancel cancel) {
    running.cancel(cancel.job());
  }

  Report.Heartbeat heartbeat() {
    jobs.closeIdle();
    return new Report.Heartbeat(name, running.isLeaving() ? 0 : slots, running.ids());
  }

  private static String subject(Job job) {
    if (job instanceof Job.Build build && !build.changes().isEmpty()) {
      return build.changes().stream().map(Change::proposal).collect(joining(", "));
    }
    return job instanceof Job.Try attempt ? attempt.change().proposal() + " (a try)" : "trunk";
  }
}
