package io.tarmac4j.router.ci;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.StagingBranches;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.dispatch.QueueDispatcher;
import io.tarmac4j.router.intake.Poller;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Staging;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reads the checks of the builds that wait for an outside CI, and has their branches deleted
 * afterwards. What it waits for is in the stored queue, so any router can take over.
 */
public final class CiWatcher implements AutoCloseable {
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
  private static final Duration CLEAN_AGAIN_AFTER_ERROR = Duration.ofSeconds(10);

  /** A frozen merger may push a branch long after its job was given up. */
  private static final Duration CLEAN_EVERY = Duration.ofMinutes(10);

  private final Config config;
  private final Forges forges;
  private final QueueDispatcher queues;
  private final Clock clock;
  private final RemoteBranches branches;
  private final StagingCleaner cleaner;
  private final Poller reads;
  private final Poller cleanings;

  /** By target; one with no entry is due now. */
  private final Map<String, Instant> nextRead = new ConcurrentHashMap<>();

  private final Map<String, Instant> nextCleaning = new ConcurrentHashMap<>();

  public CiWatcher(Config config, Forges forges, QueueDispatcher queues, Clock clock) {
    this.config = config;
    this.forges = forges;
    this.queues = queues;
    this.clock = clock;
    this.branches = new RemoteBranches(config);
    this.cleaner = new StagingCleaner(forges, queues, branches);
    this.reads = new Poller((target, hinted) -> read(target), config::scrub);
    this.cleanings = new Poller((target, hinted) -> cleanOrRetry(target), config::scrub);
    queues.watchJobs(this::jobsChanged);
  }

  /** Starts the reads and deletions that are due, and does not wait for them. */
  public void tick() {
    Instant now = clock.instant();
    for (Target target : queues.activeTargets()) {
      if (!now.isBefore(nextRead.getOrDefault(target.name(), now))) {
        nextRead.put(target.name(), now.plus(LONGEST_PAUSE));
        soon(target);
      }
      if (cleaner.mayHaveBranches(target)
          && !now.isBefore(nextCleaning.getOrDefault(target.name(), now))) {
        nextCleaning.put(target.name(), now.plus(CLEAN_EVERY));
        cleanings.soon(target);
      }
    }
  }

  /** Reads the target's checks soon, since something hints that they have changed. */
  public void soon(Target target) {
    if (!target.get(Keys.CI_CHECKS).isEmpty()) {
      reads.soon(target);
    }
  }

  /** Deletes the unused staging branches now, or throws {@link ForgeException}. */
  public void clean(Target target) {
    if (cleaner.mayHaveBranches(target)) {
      cleaner.clean(target);
    }
  }

  /** Stores a result that the CI has posted. Returns false if the commit is not staged now. */
  public boolean post(Target target, String commit, CommitCheck check) {
    Optional<String> job = jobOf(target, commit);
    job.ifPresent(id -> queues.apply(target, new Input.CheckPosted(id, commit, scrubbed(check))));
    job.ifPresent(id -> soon(target));
    return job.isPresent();
  }

  private Optional<String> jobOf(Target target, String commit) {
    var names = new StagingBranches(target);
    for (ActiveJob job : queues.jobs(target)) {
      Outcome.Staged build = job.staging().build();
      if (build != null && build.commit().equals(commit)) {
        return Optional.of(job.id());
      }
    }
    List<String> unreported =
        queues.jobs(target).stream()
            .filter(job -> job.isSent() && !job.is(ActiveJob.Kind.LAND))
            .map(ActiveJob::id)
            .toList();
    if (unreported.isEmpty() || target.get(Keys.CI_CHECKS).isEmpty()) {
      return Optional.empty();
    }
    // The CI may answer before the merger's report of its push arrives.
    var refs = branches.all(forges.of(target).trunk().remote());
    return unreported.stream()
        .filter(id -> refs.containsKey(names.ref(id, commit)))
        .filter(id -> Objects.requireNonNull(refs.get(names.ref(id, commit))).name().equals(commit))
        .findFirst();
  }

  private void jobsChanged(Target target, List<ActiveJob> before, boolean reported) {
    cleaner.remember(target, before);
    if (!cleaner.mayHaveBranches(target)) {
      return;
    }
    if (reported) {
      nextRead.remove(target.name());
    }
    // A job that was cancelled on its merger reports when it stops, perhaps after a push.
    if (reported || before.stream().anyMatch(ActiveJob::awaitsCi)) {
      nextCleaning.remove(target.name());
    }
  }

  private void read(Target target) {
    // If this round fails, the next comes soon.
    nextRead.put(target.name(), clock.instant().plusSeconds(5));
    for (ActiveJob job : queues.jobs(target)) {
      if (job.awaitsCi()) {
        queues.apply(target, read(target, job));
      }
    }
    Instant now = clock.instant();
    nextRead.put(
        target.name(),
        queues.jobs(target).stream()
            .filter(ActiveJob::awaitsCi)
            .map(job -> nextRead(target, Objects.requireNonNull(job.staging().since()), now))
            .min(Instant::compareTo)
            .orElse(now.plusSeconds(5)));
  }

  private Input.ChecksRead read(Target target, ActiveJob job) {
    Staging staging = job.staging();
    try {
      Forge forge = forges.of(target);
      List<CommitCheck> checks =
          forge.checks(Objects.requireNonNull(staging.build()).commit()).stream()
              .map(this::scrubbed)
              .toList();
      boolean failed =
          staging.withRead(checks).checks(target.get(Keys.CI_CHECKS)).stream()
              .anyMatch(check -> check.state() == CommitCheck.State.FAILURE);
      String trunk = failed ? branches.tip(forge.trunk()).orElseThrow(CiWatcher::noTrunk) : null;
      return new Input.ChecksRead(job.id(), checks, trunk, null);
    } catch (ForgeException e) {
      return new Input.ChecksRead(
          job.id(), List.of(), null, config.scrub(ErrorMessages.describe(e)));
    }
  }

  private static ForgeException noTrunk() {
    return new ForgeException(ForgeException.Kind.TRANSIENT, "the target's branch is gone");
  }

  /** After a tenth of the wait so far, which adds little to a short build or to a long one. */
  private Instant nextRead(Target target, Instant staged, Instant now) {
    Duration pause =
        Collections.min(
            List.of(
                Duration.between(staged, now).dividedBy(10),
                config.get(Keys.POLL_INTERVAL),
                LONGEST_PAUSE));
    return Collections.min(List.of(now.plus(pause), staged.plus(target.get(Keys.CI_TIMEOUT))));
  }

  private CommitCheck scrubbed(CommitCheck check) {
    String url = check.url();
    return new CommitCheck(check.name(), check.state(), url == null ? null : config.scrub(url));
  }

  private void cleanOrRetry(Target target) {
    try {
      cleaner.clean(target);
    } catch (RuntimeException e) {
      nextCleaning.put(target.name(), clock.instant().plus(CLEAN_AGAIN_AFTER_ERROR));
      throw e;
    }
  }

  @Override
  public void close() {
    reads.close();
    cleanings.close();
  }
}
