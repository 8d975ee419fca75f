package io.tarmac4j.forge.gitlab.standin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.standin.Fields;
import io.tarmac4j.forge.standin.StandInFixture;
import io.tarmac4j.model.CommitCheck;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A project on the GitLab stand-in. Closing it fails if a note has run a quick action. */
public final class GitLabFixture extends StandInFixture<GitLabStandIn> {
  private static final Pattern STATUS =
      Pattern.compile("(?s)\\*\\*tarmac\\*\\* (\\w+): `([^`]*)`.*");

  public GitLabFixture(Path directory) {
    super(new GitLabStandIn(directory));
  }

  @Override
  public String target() {
    return "gitlab:" + site.repositories.name;
  }

  @Override
  public void addWebhook(URI dashboard, String secret) {
    String body =
        Fields.of("project", Map.of("path_with_namespace", site.repositories.name)).toString();
    site.webhooks.add(
        HttpRequest.newBuilder(dashboard.resolve("/webhooks/gitlab"))
            .header("X-Gitlab-Token", secret)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build());
  }

  @Override
  public Map<Long, String> comments(String number) {
    Map<Long, String> comments = super.comments(number);
    comments.values().removeIf(STATUS.asMatchPredicate());
    return comments;
  }

  @Override
  public void review(String who, String number, boolean approves) {
    site.step(() -> site.review(who, site.pull(number), approves));
  }

  @Override
  public void requestReview(String number, String reviewer) {
    site.requestReview(number, reviewer);
  }

  /** GitLab can require a whole pipeline, and no job by its name. */
  @Override
  public void protect(int requiredApprovals, List<String> requiredChecks) {
    site.protectedBranches.add("main");
    site.requiredApprovals = requiredApprovals;
    site.pipelinesMustSucceed = !requiredChecks.isEmpty();
  }

  @Override
  public void postCheck(String commit, String name, CommitCheck.State state) {
    String status =
        switch (state) {
          case SUCCESS -> "success";
          case FAILURE -> "failed";
          case CANCELLED -> "canceled";
          case PENDING, MISSING -> "running";
        };
    site.pipelines.job(false, commit, "branch", name, status, false);
  }

  @Override
  public String status(String number) {
    List<String> notes =
        super.comments(number).values().stream().filter(STATUS.asMatchPredicate()).toList();
    assertThat(notes).hasSizeLessThan(2);
    return notes.isEmpty() ? "" : STATUS.matcher(notes.get(0)).replaceFirst("$1: $2");
  }

  @Override
  public String reference(String number) {
    return "!" + number;
  }

  @Override
  public void close() {
    super.close();
    assertThat(site.quickActions).isEmpty();
  }
}
