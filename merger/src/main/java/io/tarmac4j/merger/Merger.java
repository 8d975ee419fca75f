package io.tarmac4j.merger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.merger.job.Jobs;
import io.tarmac4j.merger.signing.SigningKey;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.plugin.host.Plugins;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.builder.RouteBuilder;

/** The part that merges, verifies and pushes. It keeps nothing but caches. */
public final class Merger implements AutoCloseable {
  private static final Duration HANDING_BACK = Duration.ofSeconds(20);

  private final Jobs jobs;
  private final Worker worker;
  private final MergerRoutes routes;

  /** In a dry run nothing is pushed: each target gets a pretend tip, and jobs build on that. */
  public Merger(Config config, Forges forges, Plugins plugins, boolean dryRun) {
    this.jobs = new Jobs(config, forges, plugins, dryRun);
    this.worker = new Worker(config, jobs, config.get(Keys.MERGER_JOBS));
    this.routes = new MergerRoutes(worker, config.targets().size());
  }

  /**
   * Tests the target's {@code signing_key}, and describes the key in one line.
   *
   * @return empty if the target has none
   * @throws ConfigException if the key cannot sign
   */
  public static Optional<String> checkSigningKey(Target target) {
    Optional<SigningKey> key = target.find(Keys.SIGNING_KEY).map(SigningKey::read);
    key.ifPresent(it -> it.sign("check".getBytes(UTF_8)));
    return key.map(it -> "commits are signed with " + it.describe());
  }

  /** Starts to fetch a target, so that the download overlaps the start of the broker. */
  public void prefetch(Target target) {
    jobs.prefetch(target);
  }

  public RouteBuilder routes() {
    return routes;
  }

  /**
   * Previews the open proposals whose source or target has moved. It needs no broker.
   *
   * @param known for each proposal with a preview, its "sourceTip targetTip"
   * @throws ForgeException on an outage
   */
  public Outcome.Previewed previews(Target target, Map<String, String> known) {
    return jobs.previews(target, known);
  }

  /**
   * Previews one proposal, as found by {@link Forge#find(String)}. It needs no broker.
   *
   * @throws ForgeException on an outage
   */
  public Preview preview(Target target, Proposal proposal) {
    return jobs.preview(target, proposal);
  }

  /** Finds which of these proposals were pushed to trunk by hand. It needs no broker. */
  public Map<ProposalRefs.Unapproved, String> findMerges(
      Target target, List<ProposalRefs.Unapproved> open) {
    return jobs.findMerges(target, open);
  }

  /** Stops taking jobs, cancels and reports the running ones, and sends a last heartbeat. */
  public void handBack() {
    routes.suspend();
    worker.leave();
    try {
      worker.awaitNone(HANDING_BACK);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    routes.sendHeartbeat();
  }

  @Override
  public void close() {
    worker.leave();
    jobs.close();
  }
}
