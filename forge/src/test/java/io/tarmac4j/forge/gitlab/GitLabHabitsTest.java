package io.tarmac4j.forge.gitlab;

import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.gitlab.standin.GitLabStandIn;
import io.tarmac4j.forge.standin.HostedHabits;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.messages.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class GitLabHabitsTest extends HostedHabits {
  @Override
  protected PullFixture open(Path directory) {
    return new GitLabFixture(directory);
  }

  private void dropField(String name) {
    rewriteAnswers(
        ".*",
        body -> {
          JsonNode json = Json.object("{\"body\":" + body + "}");
          json.findParents(name).forEach(it -> it.withObject("").remove(name));
          return json.path("body").toString();
        });
  }

  @Test
  void approvalRulesApplyWithoutTheDeprecatedField() {
    site.protect(1, List.of());
    dropField("approvals_before_merge");
    String n = propose("parser");
    site.review(WRITER, n, true);
    push("parser");
    land(n);

    assertWaits(n, "0 of 1 required");
  }

  @Test
  void aLandingNeedsNeitherTheListOfUsersNorStateEvents() {
    refuse("/users.*|.*/resource_state_events");
    String n = propose("parser");
    site.review(WRITER, n, true);
    land(n);

    assertThat(queued()).containsExactly(n);
    assertThat(forge.review(read(n)).votes().get(0).reviewer().name()).isEqualTo("Alan Turing");
  }

  @Test
  void aVetoThatOnlyTheListOfReviewersShowsCounts() {
    dropField("reviewers");
    rewriteAnswers(".*/notes", it -> it.replace("requested changes", "left review comments"));
    String n = propose("parser");
    site.review(WRITER, n, false);
    land(n);

    assertThat(queued()).isEmpty();
  }

  @Test
  void underALowLimitAnUnchangedQueuedRequestIsReadEveryFiveMinutes() {
    ((GitLabStandIn) host()).requestsPerMinute = 200;
    host().waitTime = Duration.ZERO;
    String n = propose("parser");
    site.comment(LANDER, n, "!land " + head(n) + " p=3");
    for (int poll = 0; poll < 3; poll++) {
      host().clock.advance(Duration.ofMinutes(2));
      forge.poll();
    }
    int before = site.requestCount();

    assertThat(forge.poll().priorities()).containsEntry(n, 3);

    assertThat(host().server.log().stream().skip(before))
        .noneMatch(it -> it.route().contains("{iid}"));
    site.protect(1, List.of());
    host().clock.advance(Duration.ofMinutes(5));
    assertWaits(n, "0 of 1 required");
  }

  @Test
  void aPipelineThatWasCancelledForALaterOneDoesNotCount() {
    String commit = push("parser");
    var ci = ((GitLabStandIn) host()).pipelines;
    ci.job(false, commit, "parser", "test", "canceled", false);
    ci.job(false, commit, "refs/merge-requests/1/head", "test", "success", false);

    assertThat(forge.checks(commit))
        .hasSize(2)
        .allMatch(it -> it.state() == CommitCheck.State.SUCCESS);
  }
}
