package io.tarmac4j.forge.github;

import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.PullStatus;
import io.tarmac4j.forge.pulls.PullWait;
import io.tarmac4j.forge.rest.RepositoryClient;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A repository on GitHub. */
final class GitHubApi extends GitHubReads {
  private static final Logger LOG = LoggerFactory.getLogger(GitHubApi.class);

  GitHubApi(GitHubSite site) {
    super(site);
  }

  @Override
  public boolean hasQuotaToSpare() {
    return site.limits.writesInLastHour() < GitHubLimits.FOR_POSITIONS;
  }

  @Override
  public void postStatus(long number, String commit, PullStatus status) {
    int writes = site.limits.writesInLastHour();
    if (writes >= (status.recordsAnEnd() ? GitHubLimits.FOR_STATUSES : GitHubLimits.FOR_WAITS)) {
      LOG.info("{}: no status for {}, after {} writes in an hour", site.target, number, writes);
      return;
    }
    client.write("POST", "/statuses/" + commit, status.fields());
  }

  @Override
  public void addComment(long number, String body, BooleanSupplier stillWanted) {
    client.create("/issues/" + number + "/comments", Map.of("body", body), stillWanted);
  }

  @Override
  public void editComment(long number, long id, String body) {
    client.write("PATCH", "/issues/comments/" + id, Map.of("body", body));
  }

  @Override
  public void removeLabel(long number, String label) {
    String path = "/issues/" + number + "/labels/" + RepositoryClient.encode(label);
    // A label that is gone already gives 404.
    if (!client.send("DELETE", path, Map.of()).isOk() && current(number).labels().contains(label)) {
      client.write("DELETE", path, Map.of());
    }
  }

  @Override
  public void changeBase(long number, String branch) {
    PullRequest request = current(number);
    if (request.base().equals(branch)) {
      return;
    }
    String note = BaseNote.write(request.base(), branch);
    BooleanSupplier missing =
        () ->
            activity(request).comments().stream()
                .noneMatch(
                    it -> it.author().equals(bot()) && !it.edited() && it.body().equals(note));
    if (missing.getAsBoolean()) {
      addComment(number, note, missing);
    }
    client.write("PATCH", path(number), Map.of("base", branch));
  }

  @Override
  public boolean markMerged(PullRequest request, String commit, boolean headLanded) {
    return headLanded && PullWait.untilMerged(this, request);
  }

  @Override
  public void close(long number) {
    if (current(number).isOpen()) {
      client.write("PATCH", path(number), Map.of("state", "closed"));
    }
  }

  @Override
  public void closeIssue(long number) {
    client
        .find("/issues/" + number, () -> client.get(""))
        .filter(it -> !it.has("pull_request") && it.path("state").asText().equals("open"))
        .ifPresent(it -> client.write("PATCH", "/issues/" + number, Map.of("state", "closed")));
  }

  @Override
  public void deleteBranch(String branch, String commit) {
    String name = GitHubSite.encode(branch);
    client
        .ifAllowed("/branches/" + name)
        .filter(it -> it.at("/commit/sha").asText().equals(commit))
        .ifPresent(it -> client.write("DELETE", "/git/refs/heads/" + name, Map.of()));
  }

  private PullRequest current(long number) {
    return GitHubParser.request(client.get(path(number)));
  }
}
