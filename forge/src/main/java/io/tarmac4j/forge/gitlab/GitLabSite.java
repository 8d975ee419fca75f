package io.tarmac4j.forge.gitlab;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.pulls.PullProvider;
import io.tarmac4j.forge.rest.Authorizer;
import io.tarmac4j.forge.rest.RepositoryClient;
import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RestRequest;
import io.tarmac4j.forge.rest.RestResponse;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import java.net.URI;
import java.util.Optional;

/** One project's addresses, and the bot's login to them. */
final class GitLabSite implements Authorizer {
  final Target target;
  final URI root;
  final GitLabLimits limits;
  final RepositoryClient client;
  private final RestClient rest;

  GitLabSite(Target target) {
    this.target = target;
    this.root = target.find(PullProvider.FORGE_URL).orElse(GitLabProvider.HOSTED);
    this.limits =
        GitLabLimits.of(root, target.find(PullProvider.FORGE_TOKEN).map(Secret::reveal).orElse(""));
    var api = new RestApi("GitLab", root.resolve("api/v4/"), "forge_url", "X-Request-Id");
    this.rest = new RestClient(api, this, RetrySchedule.DEFAULT, limits);
    this.client =
        new RepositoryClient(
            rest, "projects/" + RepositoryClient.encode(target.repository()), GitLabSite::nextPage);
  }

  @Override
  public RestRequest authorize(RestRequest request) {
    return request.with("Authorization", "Bearer " + PullProvider.token(target).reveal());
  }

  @Override
  public void refused(RestResponse response) {
    throw new ForgeException(
        ForgeException.Kind.CREDENTIALS,
        response.status() == 401
            ? root + " does not accept forge_token, which may have expired"
            : "GitLab answered %s with %s; check that forge_token has the scope api, and that its owner is a member of %s%s"
                .formatted(
                    response.request(),
                    rest.describe(response),
                    target.repository(),
                    PullProvider.urlAdvice(target, response)));
  }

  /** Only the page's number is taken from a link, whose host is wrong behind many a proxy. */
  private static Optional<String> nextPage(RestResponse response) {
    String address = response.request().uri().toString().replaceFirst("&page=\\d+", "");
    return Optional.of(response.header("X-Next-Page"))
        .filter(page -> !page.isEmpty())
        .or(() -> response.nextLink().map(link -> link.replaceFirst(".*[?&]page=(\\d+).*", "$1")))
        .map(page -> address + "&page=" + RepositoryClient.encode(page));
  }
}
