package io.tarmac4j.forge.pulls;

import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where a repository's site may be, going by its Git URL. */
public record SiteGuess(String root, String repository) {
  private static final String PATH = "(\\w[\\w.~-]*(?:/[\\w.~-]+?)+?)(?:\\.git)?/*";
  private static final Pattern WEB = Pattern.compile("(https?://[\\w.:\\[\\]-]+/)" + PATH);
  private static final Pattern SSH_URL =
      Pattern.compile("ssh://(?:[^/@]*@)?([\\w.-]+)(?::\\d+)?/" + PATH);
  private static final Pattern SCP = Pattern.compile("(?:[^/@]*@)?([\\w.-]+):" + PATH);
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  /**
   * Each way to split the URL into a root and a name of two or more parts, shortest root first. An
   * SSH URL does not name the site, so HTTPS on the same host is assumed.
   */
  public static Stream<SiteGuess> all(String gitUrl) {
    Matcher web = WEB.matcher(gitUrl);
    if (web.matches()) {
      return Stream.iterate(
          new SiteGuess(web.group(1), web.group(2)),
          it -> it.repository.contains("/"),
          SiteGuess::deeper);
    }
    return Stream.of(SSH_URL, SCP)
        .map(form -> form.matcher(gitUrl))
        .filter(Matcher::matches)
        .limit(1)
        .map(ssh -> new SiteGuess("https://" + ssh.group(1) + "/", ssh.group(2)));
  }

  /** The guess whose name has the form OWNER/REPO. */
  public static Optional<SiteGuess> ownerAndName(String gitUrl) {
    return all(gitUrl).filter(it -> it.repository.matches("[^/]+/[^/]+")).findFirst();
  }

  /** Asks for a path under the root, with no login. Any failure means no. */
  public boolean answers(String path, Predicate<RestResponse> expected) {
    var api = new RestApi("The site", URI.create(root), "forge_url", "X-Request-Id");
    var rest = new RestClient(api, it -> it, new RetrySchedule(1, Duration.ZERO, PATIENCE));
    return CompletableFuture.supplyAsync(() -> expected.test(rest.get(path)))
        .exceptionally(failure -> false)
        .completeOnTimeout(false, PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join();
  }

  /** The start of a section for a site that must be named. */
  public String section(String prefix) {
    return "[%s:%s]\nforge_url = %s\n".formatted(prefix, repository, root);
  }

  private SiteGuess deeper() {
    int cut = repository.indexOf('/') + 1;
    return new SiteGuess(root + repository.substring(0, cut), repository.substring(cut));
  }
}
