package io.tarmac4j.forge.gitea;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.PullStatus;
import io.tarmac4j.forge.rest.RestResponse;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** A repository on Gitea or Forgejo. */
final class GiteaApi extends GiteaReads {
  GiteaApi(GiteaClient client) {
    super(client);
  }

  @Override
  public void postStatus(long number, String commit, PullStatus status) {
    client.write("POST", "/statuses/" + commit, status.fields());
  }

  @Override
  public void addComment(long number, String body, BooleanSupplier stillWanted) {
    client
        .rest
        .sendAgainIf(
            client.request("POST", "/issues/" + number + "/comments", Map.of("body", body)),
            stillWanted)
        .ifPresent(client::requireOk);
  }

  @Override
  public void editComment(long number, long id, String body) {
    client.write("PATCH", "/issues/comments/" + id, Map.of("body", body));
  }

  @Override
  public void removeLabel(long number, String label) {
    for (JsonNode each : client.get("/issues/" + number + "/labels")) {
      if (each.path("name").asText().equals(label)) {
        client.write(
            "DELETE", "/issues/" + number + "/labels/" + each.path("id").asLong(), Map.of());
      }
    }
  }

  @Override
  public void changeBase(long number, String branch) {
    RestResponse response =
        client.rest.send(client.request("PATCH", "/pulls/" + number, Map.of("base", branch)));
    if (!response.isOk() && request(number).filter(it -> it.base().equals(branch)).isEmpty()) {
      client.requireOk(response);
    }
  }

  @Override
  public boolean markMerged(PullRequest request, String commit, boolean headLanded) {
    String path = "/pulls/" + request.number();
    if (request.state() == PullRequest.State.CLOSED) {
      client.rest.send(client.request("PATCH", path, Map.of("state", "open")));
    }
    // The field was renamed, and each version ignores the other name.
    var call = Map.of("Do", "manually-merged", "MergeCommitID", commit, "merge_commit_id", commit);
    RestResponse response = client.rest.send(client.request("POST", path + "/merge", call));
    if (response.isOk()
        || request(request.number())
            .filter(it -> it.state() == PullRequest.State.MERGED)
            .isPresent()) {
      return true;
    } else if (response.status() >= 500) {
      client.requireOk(response);
    }
    return false;
  }

  @Override
  public void close(long number) {
    if (request(number).filter(it -> it.state() == PullRequest.State.OPEN).isPresent()) {
      client.write("PATCH", "/pulls/" + number, Map.of("state", "closed"));
    }
  }

  @Override
  public void closeIssue(long number) {
    client
        .find("/issues/" + number)
        .filter(it -> !it.hasNonNull("pull_request") && it.path("state").asText().equals("open"))
        .ifPresent(it -> client.write("PATCH", "/issues/" + number, Map.of("state", "closed")));
  }

  @Override
  public void deleteBranch(String branch, String commit) {
    if (branch(branch).filter(it -> it.at("/commit/id").asText().equals(commit)).isPresent()) {
      client.write("DELETE", "/branches/" + GiteaClient.encode(branch), Map.of());
    }
  }
}
