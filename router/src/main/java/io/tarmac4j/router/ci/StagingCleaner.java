package io.tarmac4j.router.ci;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.StagingBranches;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.dispatch.QueueDispatcher;
import io.tarmac4j.router.queue.state.ActiveJob;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Deletes the staging branches that no job needs. It goes by what the remote has, so it also finds
 * those that a crash or a lost database left.
 */
final class StagingCleaner {
  private final Forges forges;
  private final QueueDispatcher queues;
  private final RemoteBranches branches;

  /** By target, the refs of stored jobs. Their names may come from an earlier configuration. */
  private final Map<String, Set<String>> stored = new ConcurrentHashMap<>();

  StagingCleaner(Forges forges, QueueDispatcher queues, RemoteBranches branches) {
    this.forges = forges;
    this.queues = queues;
    this.branches = branches;
  }

  void remember(Target target, List<ActiveJob> jobs) {
    for (ActiveJob job : jobs) {
      Outcome.Staged build = job.staging().build();
      if (build != null) {
        stored(target).add(build.ref());
      }
    }
  }

  boolean mayHaveBranches(Target target) {
    return !target.get(Keys.CI_CHECKS).isEmpty() || !stored(target).isEmpty();
  }

  /** Throws {@link io.tarmac4j.forge.ForgeException} if a branch is left that should be gone. */
  void clean(Target target) {
    Remote remote = forges.of(target).trunk().remote();
    var names = new StagingBranches(target);
    Set<String> known = Set.copyOf(stored(target));
    // A job is stored before its branch exists, so the branches must be listed first.
    Set<String> refs = branches.all(remote).keySet();
    List<ActiveJob> jobs = queues.jobs(target);
    List<String> unused =
        refs.stream()
            .filter(ref -> known.contains(ref) || names.job(ref).isPresent())
            .filter(ref -> jobs.stream().noneMatch(job -> needs(job, ref, names)))
            .toList();
    if (!unused.isEmpty()) {
      branches.delete(remote, unused);
    }
    stored(target)
        .removeIf(ref -> unused.contains(ref) || (known.contains(ref) && !refs.contains(ref)));
  }

  private static boolean needs(ActiveJob job, String ref, StagingBranches names) {
    Outcome.Staged build = job.staging().build();
    return job.isSent()
        && (build != null
            ? build.ref().equals(ref)
            : names.job(ref).filter(job.id()::equals).isPresent());
  }

  private Set<String> stored(Target target) {
    return stored.computeIfAbsent(target.name(), name -> ConcurrentHashMap.newKeySet());
  }
}
