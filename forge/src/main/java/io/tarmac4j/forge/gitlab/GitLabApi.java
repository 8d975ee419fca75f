package io.tarmac4j.forge.gitlab;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.pulls.PullRequest;
import io.tarmac4j.forge.pulls.PullStatus;
import io.tarmac4j.forge.pulls.PullWait;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** A project on GitLab. */
final class GitLabApi extends GitLabReads {
  GitLabApi(GitLabSite site) {
    super(site);
  }

  @Override
  public boolean mustSaveReads() {
    return site.limits.isLow();
  }

  @Override
  public boolean hasQuotaToSpare() {
    return site.limits.isUnderHalf();
  }

  /** A commit status would join the commit's pipeline, or pass for one, so a note stands in. */
  @Override
  public void postStatus(long number, String commit, PullStatus status) {
    StatusNote note = StatusNote.in(notes(number), bot());
    String body = note.bodyWith(commit, status);
    Long id = note.id();
    if (id == null) {
      addComment(number, body, () -> StatusNote.in(notes(number), bot()).id() == null);
    } else {
      editComment(number, id, body);
    }
  }

  @Override
  public void addComment(long number, String body, BooleanSupplier stillWanted) {
    client.create(path(number) + "/notes", Map.of("body", body), stillWanted);
  }

  @Override
  public void editComment(long number, long id, String body) {
    client.write("PUT", path(number) + "/notes/" + id, Map.of("body", body));
  }

  @Override
  public void removeLabel(long number, String label) {
    update(number, "remove_labels", label, it -> !it.labels().contains(label));
  }

  @Override
  public void changeBase(long number, String branch) {
    if (current(number).base().equals(branch)) {
      return;
    }
    String versions = path(number) + "/versions?per_page=1";
    JsonNode before = client.get(versions);
    update(number, "target_branch", branch, it -> it.base().equals(branch));
    // Merged is judged by the stored diff, which GitLab makes anew in the background.
    PullWait.until(this, () -> !client.get(versions).equals(before));
  }

  @Override
  public boolean markMerged(PullRequest request, String commit, boolean headLanded) {
    return headLanded
        && !GitLabParser.DELETED.equals(request.fork())
        && PullWait.untilMerged(this, request);
  }

  @Override
  public List<Long> fixedIssues(String text) {
    return project().path("autoclose_referenced_issues").asBoolean(true)
        ? GitLabParser.fixedIssues(text)
        : List.of();
  }

  @Override
  public void close(long number) {
    if (current(number).isOpen()) {
      update(number, "state_event", "close", it -> !it.isOpen());
    }
  }

  @Override
  public void closeIssue(long number) {
    client
        .find("/issues/" + number, () -> client.get(""))
        .filter(it -> it.path("state").asText().equals("opened"))
        .ifPresent(it -> client.write("PUT", "/issues/" + number, Map.of("state_event", "close")));
  }

  @Override
  public void deleteBranch(String branch, String commit) {
    if (branch(branch).filter(it -> it.at("/commit/id").asText().equals(commit)).isPresent()) {
      client.write("DELETE", branchPath(branch), Map.of());
    }
  }

  /** GitLab drops a change that the bot has no right to make, and still answers 200. */
  private void update(long number, String field, String value, Predicate<PullRequest> done) {
    JsonNode answer = client.write("PUT", path(number), Map.of(field, value));
    if (!done.test(GitLabParser.request(answer, project()))) {
      throw new ForgeException(
          ForgeException.Kind.CREDENTIALS,
          "GitLab ignored %s on %s; %s must be a Developer or more"
              .formatted(field, reference(number), bot()));
    }
  }

  private PullRequest current(long number) {
    return GitLabParser.request(client.get(path(number)), project());
  }
}
