package io.tarmac4j.forge.github;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.rest.Authorizer;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** One repository's addresses, and the bot's login to them: a token, or an App. */
final class GitHubSite implements Authorizer {
  final Target target;
  final URI root;
  final GitHubLimits limits;
  final RepositoryClient client;
  final RestClient rest;
  final @Nullable GitHubApp app;

  GitHubSite(Config config, Target target) {
    this.target = target;
    this.root = target.find(PullProvider.FORGE_URL).orElse(GitHubProvider.HOSTED);
    var api = new RestApi("GitHub", apiRoot(root), "forge_url", "X-GitHub-Request-Id");
    this.limits = GitHubLimits.of(config, root + " " + account(target));
    this.app =
        target.find(GitHubProvider.APP_ID).isEmpty()
            ? null
            : new GitHubApp(config, target, api, limits);
    this.rest = new RestClient(api, this, RetrySchedule.DEFAULT, limits);
    this.client =
        new RepositoryClient(rest, "repos/" + target.repository(), RestResponse::nextLink);
  }

  static URI apiRoot(URI site) {
    return site.getHost().matches("(?i)(www\\.)?github\\.com")
        ? URI.create("https://api.github.com/")
        : site.resolve("api/v3/");
  }

  /** Encodes a branch's name, keeping its slashes. */
  static String encode(String branch) {
    return RepositoryClient.encode(branch).replace("%2F", "/");
  }

  static RestRequest withToken(RestRequest request, Secret token) {
    return request
        .with("Authorization", "Bearer " + token.reveal())
        .with("Accept", "application/vnd.github+json")
        .with("X-GitHub-Api-Version", "2022-11-28");
  }

  Remote remote() {
    String url = root + target.repository() + ".git";
    return app == null
        ? new Remote(url, "x-access-token", PullProvider.token(target), null)
        : new Remote(url, "x-access-token", app);
  }

  @Override
  public RestRequest authorize(RestRequest request) {
    return withToken(request, app == null ? PullProvider.token(target) : app.get());
  }

  @Override
  public boolean renew(RestResponse unauthorized) {
    if (app != null) {
      String sent = unauthorized.request().headers().getOrDefault("Authorization", "");
      app.discard(new Secret(sent.replaceFirst("^Bearer ", "")));
    }
    return app != null;
  }

  @Override
  public void refused(RestResponse response) {
    String login = app == null ? "forge_token" : "the App's token";
    String needed = response.header("X-Accepted-GitHub-Permissions");
    throw new ForgeException(
        ForgeException.Kind.CREDENTIALS,
        response.status() == 401
            ? root + " does not accept " + login
            : "GitHub answered %s with %s; check that %s has access to %s%s%s"
                .formatted(
                    response.request(),
                    rest.describe(response),
                    login,
                    target.repository(),
                    needed.isEmpty() ? "" : ", with the permission " + needed,
                    PullProvider.urlAdvice(target, response)));
  }

  /** What the limits are counted for: an App's installation on one owner, or a token. */
  private static String account(Target target) {
    return target
        .find(GitHubProvider.APP_ID)
        .map(id -> id + " " + target.repository().replaceFirst("/.*", ""))
        .or(() -> target.find(PullProvider.FORGE_TOKEN).map(Secret::reveal))
        .orElse("");
  }
}
