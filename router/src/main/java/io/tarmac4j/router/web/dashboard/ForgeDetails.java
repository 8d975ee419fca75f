package io.tarmac4j.router.web.dashboard;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.PullRequests;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads proposals and their votes from the forge, seldom enough that readers cannot flood it. */
public final class ForgeDetails {
  private static final Logger LOG = LoggerFactory.getLogger(ForgeDetails.class);
  private static final Duration FRESH = Duration.ofSeconds(30);

  private final Forges forges;
  private final Map<List<String>, Reading> readings = Caches.bounded(1000);
  private final ExecutorService reader =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), DaemonThreads.named("votes"));

  /** A proposal as its forge shows it. */
  public record Details(Proposal proposal, List<Vote> votes) {}

  /** A reading, and the answer before it, which serves until this one has its own. */
  private record Reading(
      Instant at, CompletableFuture<Optional<Details>> answer, Optional<Details> earlier) {}

  public ForgeDetails(Forges forges) {
    this.forges = forges;
  }

  /** What an approved pull request lacked at the last poll. */
  Optional<String> whyWaiting(Target target, String id) {
    return forges
        .of(target)
        .pullRequests()
        .flatMap(it -> it.waitingAtLastPoll(id))
        .map(PullRequests.Waiting::reason);
  }

  /** Empty if the forge fails, is slow, or has no such proposal. */
  Optional<Details> of(Target target, String id, Instant now) {
    Reading reading =
        readings.compute(
            List.of(target.name(), id),
            (key, last) ->
                last != null && (!last.answer().isDone() || now.isBefore(last.at().plus(FRESH)))
                    ? last
                    : new Reading(
                        now,
                        CompletableFuture.supplyAsync(() -> read(target, id), reader),
                        last == null ? Optional.empty() : last.answer().join().or(last::earlier)));
    // Only the reader who caused the reading waits long, so a slow forge holds few threads.
    long patience = reading.at().equals(now) ? 5000 : 50;
    return reading
        .answer()
        .copy()
        .completeOnTimeout(Optional.empty(), patience, TimeUnit.MILLISECONDS)
        .join()
        .or(reading::earlier);
  }

  private Optional<Details> read(Target target, String id) {
    try {
      Forge forge = forges.of(target);
      return forge
          .find(id)
          .filter(it -> it.id().equals(id))
          .map(it -> new Details(it, forge.votes(it)));
    } catch (RuntimeException e) {
      LOG.debug("The votes on {} were not read: {}", id, ErrorMessages.describe(e));
      return Optional.empty();
    }
  }
}
