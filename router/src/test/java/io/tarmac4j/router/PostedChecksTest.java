package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.StagingBranches;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.router.testing.Samples;
import io.tarmac4j.router.testing.Schemas;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;

class PostedChecksTest extends RouterFixture {
  private static final String CI_TOKEN = "the-ci-token";
  private static final String LINK = "https://ci.example.org/7?a=1&b=2";

  private String commit;
  private String ref;

  @Override
  String settings() {
    return "[DEFAULT]\nci_checks = build, test*\nci_token = " + CI_TOKEN;
  }

  @Test
  void postedResultsShowAndDecideAndTheBranchGoes() {
    Job.Build build = pushStagingBranch();
    // It comes before the merger's report.
    assertThat(report(CI_TOKEN, commit, "test <b>", "success").statusCode()).isEqualTo(200);
    reportStaged(build);
    assertThat(report(CI_TOKEN, commit, "build", "pending").statusCode()).isEqualTo(200);

    eventually()
        .untilAsserted(
            () ->
                assertThat(Schemas.check("status", get("/api/status").body()))
                    .contains(commit, "waits for the CI: build (pending)")
                    .contains("{\"name\":\"build\",\"state\":\"pending\",\"url\":\"" + LINK));
    assertThat(get("/target?name=" + TARGET).body())
        .contains("href=\"https://ci.example.org/7?a=1&amp;b=2\"", "test &lt;b&gt;");
    assertThat(forge.remote().hasBranch(ref)).isTrue();

    report(CI_TOKEN, commit, "build", "success");
    assertThat(receive(Addresses.LANDS, Job.class)).isInstanceOf(Job.Land.class);
    eventually().until(() -> !forge.remote().hasBranch(ref));
    assertThat(report(CI_TOKEN, commit, "build", "failure").statusCode()).isEqualTo(409);
  }

  @Test
  void onlyTheCiTokenAndAWholeResultForAStagedCommitAreTaken() {
    reportStaged(pushStagingBranch());
    assertThat(report(TOKEN, commit, "build", "success").statusCode()).isEqualTo(401);
    assertThat(post("/api/checks", "{}").statusCode()).isEqualTo(401);
    assertThat(post("/api/requests", "{}", "Authorization", "Bearer " + CI_TOKEN).statusCode())
        .isEqualTo(401);
    assertThat(report(CI_TOKEN, forge.remote().tip(), "build", "success").statusCode())
        .isEqualTo(409);
    assertThat(report(CI_TOKEN, commit.substring(0, 12), "build", "success").body())
        .contains("full id");
    assertThat(report(CI_TOKEN, commit, "build", "green").body()).contains("state must be");
    assertThat(report(CI_TOKEN, commit, "", "success").statusCode()).isEqualTo(400);
    assertThat(report(CI_TOKEN, commit, "docs", "failure").body()).contains("ignored");

    report(CI_TOKEN, commit, "build", "failure");
    assertThat(event(Event.Type.REJECTED).summary()).isEqualTo("the check build failed: " + LINK);
  }

  @Test
  void aCancelledBuildsBranchAndLeftoversGoAndOtherBranchesStay() {
    String tip = forge.remote().tip();
    String leftover = new StagingBranches(config.target(TARGET)).ref("lost-7", tip);
    String otherTargets = leftover.replaceFirst("tarmac/\\w+", "tarmac/000000");
    forge.remote().set("tarmac/my-work", tip);
    forge.remote().set(otherTargets, tip);
    forge.remote().set(leftover, tip);
    reportStaged(pushStagingBranch());

    ask("'command':'cancel','target':'gadget','proposal':'parser'");

    eventually().until(() -> !forge.remote().hasBranch(ref) && !forge.remote().hasBranch(leftover));
    assertThat(forge.remote().refs()).containsKeys("refs/heads/tarmac/my-work", otherTargets);
  }

  @Test
  void aTryIsOfTheCommitThatTheBranchHadWhenItWasAskedFor() {
    forge.propose("parser");
    ask("'command':'try','target':'gadget','proposal':'parser'");
    var job = (Job.Try) receive(Addresses.JOBS, Job.class);
    assertThat(job.change().revision()).isEqualTo(forge.remote().tip("parser"));
  }

  private Job.Build pushStagingBranch() {
    connectMerger();
    queue("parser");
    Job.Build build = nextBuild();
    commit = forge.remote().tip("parser");
    ref = new StagingBranches(config.target(TARGET)).ref(build.id(), commit);
    forge.remote().set(ref, commit);
    return build;
  }

  private void reportStaged(Job.Build build) {
    Stack sample = Samples.stack(build.changes());
    var stack = new Stack(forge.remote().tip(), sample.trunkTree(), sample.layers());
    finish(build, new Outcome.Staged(new Outcome.Passed(stack), ref, commit), "");
  }

  private HttpResponse<String> report(String token, String id, String name, String state) {
    String body =
        "{'target':'%s','commit':'%s','name':'%s','state':'%s','url':'%s'}"
            .formatted(TARGET, id, name, state, LINK);
    return post("/api/checks", body.replace('\'', '"'), "Authorization", "Bearer " + token);
  }
}
