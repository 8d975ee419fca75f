package io.tarmac4j.forge.launchpad;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.launchpad.api.ApiEntry;
import io.tarmac4j.forge.launchpad.api.WebService;
import io.tarmac4j.forge.rest.ExpiringCache;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import java.util.Optional;

/** How Git reaches a target and its forks. The token goes with the target's own URL only. */
record GitRemotes(
    WebService service,
    Target target,
    TargetRepository repository,
    People people,
    ExpiringCache<ApiEntry> forks) {

  Branch trunk() {
    return new Branch(own(), repository.ref());
  }

  Branch of(Proposal.Source source) {
    return new Branch(
        isOwn(source) ? own() : fork(repositoryOf(source)), ProposalParser.ref(source));
  }

  ApiEntry repositoryOf(Proposal.Source source) {
    return isOwn(source)
        ? repository.entry()
        : forks.get(source.repository(), () -> service.get(source.repository()));
  }

  boolean isOwn(Proposal.Source source) {
    return service.link(source.repository()).equals(repository.entry().link());
  }

  private Remote own() {
    ApiEntry entry = repository.entry();
    Optional<Secret> token = target.find(Keys.GIT_TOKEN);
    if (token.isEmpty()) {
      return overSsh(entry);
    }
    // A private repository names no HTTPS address, but answers at one.
    String url =
        entry.text("git_https_url").orElseGet(() -> asHttps(entry.required("git_ssh_url")));
    return new Remote(url, user(), token.get(), null);
  }

  private static String asHttps(String sshUrl) {
    return sshUrl.replaceFirst("^(git\\+)?ssh://([^/@]*@)?([^/:]+)(:\\d+)?", "https://$3");
  }

  /** A bot with a token may have no SSH key, and a public fork needs none. */
  private Remote fork(ApiEntry fork) {
    return fork.text("git_https_url")
        .filter(url -> target.find(Keys.GIT_TOKEN).isPresent())
        .map(Remote::at)
        .orElseGet(() -> overSsh(fork));
  }

  private Remote overSsh(ApiEntry entry) {
    String url = entry.required("git_ssh_url").replaceFirst("^git\\+ssh://", "ssh://");
    return new Remote(url, user(), null, target.find(Keys.SSH_KEY).orElse(null));
  }

  private String user() {
    return target.find(Keys.GIT_USER).orElseGet(() -> people.bot().required("name"));
  }
}
