package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.model.concurrent.Caches;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Names the proposals into a branch that is gone, as after the default branch was renamed. */
final class MissingTargets {
  private static final Logger LOG = LoggerFactory.getLogger(MissingTargets.class);

  private final WebService service;
  private final TargetRepository repository;
  private final ExpiringCache<Boolean> exists;
  private final Map<String, Boolean> warned = Caches.recent();

  MissingTargets(WebService service, TargetRepository repository, InstantSource clock) {
    this.service = service;
    this.repository = repository;
    this.exists = new ExpiringCache<>(clock, Duration.ofHours(1));
  }

  /** What is wrong with a proposal into the repository, if its target branch does not exist. */
  Optional<String> problem(ApiEntry proposal) {
    return proposal
        .text("target_git_path")
        .filter(ref -> !ref.equals(repository.ref()) && !exists(ref))
        .map(
            ref ->
                "%s is a proposal into %s, which no longer exists: resubmit it for %s"
                    .formatted(
                        proposal.text("web_link").orElse(proposal.link()), ref, repository.ref()));
  }

  void warnOnce(ApiEntry proposal) {
    problem(proposal)
        .filter(it -> warned.put(it, true) == null)
        .ifPresent(it -> LOG.warn("{}", it));
  }

  private boolean exists(String ref) {
    var lookUp = Operation.named("getRefByPath").text("path", ref);
    return exists.get(ref, () -> service.find(repository.entry().link(), lookUp).isPresent());
  }
}
