package io.tarmac4j.merger.job;

import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.merger.job.MergerStory.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.github.standin.GitHubStandIn;
import io.tarmac4j.forge.standin.StandInFixture;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class OnGitHubTest extends HostedLandingStories {
  private GitHubStandIn github;

  @Override
  StandInFixture<?> open(Path directory) throws IOException {
    GitHubFixture fixture = GitHubFixture.asApp(directory);
    github = fixture.site;
    return fixture;
  }

  @Test
  void aBuildThatOutlastsTheAppsTokenIsStillStaged() throws Exception {
    Path begun = temp.resolve("begun");
    Path go = temp.resolve("go");
    start(
        "ci_checks = build\nverify_command = touch %s; until test -e %s; do sleep 0.05; done"
            .formatted(begun, go),
        false);
    Job.Build build = build(approved(false, "parser", "main"));
    var outcome = CompletableFuture.supplyAsync(() -> run(build));
    await().atMost(Duration.ofMinutes(1)).until(() -> Files.exists(begun));

    github.clock.advance(Duration.ofHours(2));
    Files.createFile(go);

    String staged = as(Outcome.Staged.class, outcome.get()).commit();
    assertThat(site.trunk().refs()).containsValue(staged);
    assertThat(github.gate.issuedTokens()).hasSize(2);
  }

  @Test
  void aRefThatLagsBehindTheHeadIsAWait() {
    start("", false);
    github.refsLag = true;
    String n = approved(false, "parser", "main");
    site.comment(LANDER, n, "!land " + push(false, "parser"));

    var refused = as(Outcome.Refused.class, run(build(n)));

    assertThat(refused.finding().summary()).contains("not at its head yet");
    assertThat(refused).isEqualTo(new Outcome.Refused(n, List.of(), refused.finding(), true));
  }

  @Test
  void aPushThatLacksThePermissionForWorkflowsBlamesNobody() {
    start("", false);
    github.refuseWorkflowChanges();
    site.trunk().commit("ci").file(".github/workflows/ci.yml", "on: push").push();

    var declined = as(Outcome.Declined.class, run(passed(approved(false, "ci", "main"))));

    assertThat(declined.finding().summary()).contains("without `workflows` permission");
  }
}
