package io.tarmac4j.forge.gitea;

import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where a repository's site would be, if its Git URL is one of Gitea's. */
record GiteaSite(String root, String repository) {
  private static final String NAME = "(\\w[\\w.-]*/[\\w.-]+?)(?:\\.git)?/*";
  private static final Pattern WEB =
      Pattern.compile("(https?://[\\w.:\\[\\]-]+/(?:[\\w.~-]+/)*)" + NAME);
  private static final Pattern SSH_URL =
      Pattern.compile("ssh://(?:[^/@]*@)?([\\w.-]+)(?::\\d+)?/" + NAME);
  private static final Pattern SCP = Pattern.compile("(?:[^/@]*@)?([\\w.-]+):" + NAME);
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  /** An SSH URL does not name the site, so HTTPS on the same host is assumed. */
  static Optional<GiteaSite> of(String gitUrl) {
    Matcher web = WEB.matcher(gitUrl);
    if (web.matches()) {
      return Optional.of(new GiteaSite(web.group(1), web.group(2)));
    }
    return Stream.of(SSH_URL, SCP)
        .map(form -> form.matcher(gitUrl))
        .filter(Matcher::matches)
        .findFirst()
        .map(ssh -> new GiteaSite("https://" + ssh.group(1) + "/", ssh.group(2)));
  }

  /** Whether Gitea's API answers there. Any failure means no. */
  boolean answers() {
    return CompletableFuture.supplyAsync(this::ask)
        .exceptionally(failure -> false)
        .completeOnTimeout(false, PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join();
  }

  String section() {
    return "[gitea:%s]\nforge_url = %s\n".formatted(repository, root);
  }

  private boolean ask() {
    var api = new RestApi("Gitea", URI.create(root + "api/v1/"), "forge_url", "X-Request-Id");
    var rest =
        new RestClient(api, request -> request, new RetrySchedule(1, Duration.ZERO, PATIENCE));
    RestResponse answer = rest.get("version");
    // A site that requires a login refuses even this, in words of its own.
    return answer.isOk()
        ? rest.json(answer).path("version").isTextual()
        : answer.body().contains("signed in user");
  }
}
