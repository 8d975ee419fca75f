package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.Operation;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;

/** The repository and branch that a section of tarmac.conf names. */
final class TargetRepository {
  private final WebService service;
  private final Target target;
  private final ExpiringCache<ApiEntry> entries;
  private final ExpiringCache<String> links;

  TargetRepository(WebService service, Target target, InstantSource clock) {
    this.service = service;
    this.target = target;
    this.entries = new ExpiringCache<>(clock, Duration.ofMinutes(1));
    this.links = new ExpiringCache<>(clock, Duration.ofHours(1));
  }

  ApiEntry entry() {
    return entries.get(target.name(), this::lookUp);
  }

  /** The link to poll. A full path needs no look-up; that of a short name is cached for an hour. */
  String pollingLink() {
    return target.repository().matches("~[\\w.+/-]+/\\+git/[\\w.+@-]+")
        ? service.link(target.repository())
        : links.get(target.name(), () -> entry().link());
  }

  /** Clears the caches, after the repository was not found at its cached link. */
  void forget() {
    entries.forget(target.name());
    links.forget(target.name());
  }

  /** The full name of the branch that proposals land on. */
  String ref() {
    Optional<String> named = target.branch().map(branch -> "refs/heads/" + branch);
    String missing = "%s has no default branch: name one, as in [%1$s:main]";
    return named
        .or(() -> entry().text("default_branch"))
        .orElseThrow(() -> permanent(missing.formatted(target)));
  }

  /** Whether a proposal is into this very branch. */
  boolean receives(ApiEntry proposal) {
    return proposal.has("target_git_path", ref())
        && proposal.has("target_git_repository_link", entry().link());
  }

  private ApiEntry lookUp() {
    var lookUp = Operation.named("getByPath").text("path", target.repository());
    ApiEntry found = service.find("+git", lookUp).orElse(null);
    if (found == null) {
      throw permanent(
          ("Launchpad has no Git repository lp:%s that the bot's account may see. Write"
                  + " [lp:PROJECT] for a project's default repository, or"
                  + " [lp:~OWNER/PROJECT/+git/NAME]; a Bazaar branch must be converted first")
              .formatted(target.repository()));
    }
    links.put(target.name(), found.link());
    return found;
  }
}
