package io.tarmac4j.router.intake;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.config.Target;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks forges to bring the diffs that they show up to date. Nothing depends on their answer. */
public final class DiffRefresher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DiffRefresher.class);

  private final Forges forges;
  private final Set<String> waiting = ConcurrentHashMap.newKeySet();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(DaemonThreads.named("diffs"));

  public DiffRefresher(Forges forges) {
    this.forges = forges;
  }

  /** Asks on the caller's thread. */
  public void now(Target target, List<Proposal> proposals) {
    for (Proposal proposal : proposals) {
      try {
        forges.of(target).refreshDiff(proposal);
      } catch (ForgeException e) {
        LOG.warn("The diff of {} was not refreshed: {}", proposal.id(), e.getMessage());
      }
    }
  }

  /** Asks in the background, once for each proposal however often its target moves meanwhile. */
  public void later(Target target, List<Proposal> proposals) {
    for (Proposal proposal : proposals) {
      String key = target.name() + " " + proposal.id();
      if (!thread.isShutdown() && waiting.add(key)) {
        thread.execute(
            () -> {
              waiting.remove(key);
              now(target, List.of(proposal));
            });
      }
    }
  }

  @Override
  public void close() {
    DaemonThreads.stop(thread);
  }
}
