package io.tarmac4j.forge.gitlab;

import static io.tarmac4j.forge.testing.PullFixture.AUTHOR;
import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.gitlab.standin.GitLabPipelines;
import io.tarmac4j.forge.gitlab.standin.GitLabStandIn;
import io.tarmac4j.forge.standin.HostedStories;
import io.tarmac4j.forge.standin.StandIn;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitLabTrapsTest extends HostedStories<GitLabStandIn> {
  @Override
  protected PullFixture open(Path directory) {
    return new GitLabFixture(directory);
  }

  @Override
  protected void linkPagesTo(String root) {
    host().linkRoot = root;
  }

  @Override
  protected void neverMarkMerged() {
    host().neverMarksMerged = true;
  }

  /** python-gitlab is a client that we did not write. */
  @Test
  void pythonGitlabFindsReviewsLabelsAndCommandsARequest() throws IOException {
    try {
      Programs.run(temp, "/usr/bin/python3", "-c", "import gitlab");
    } catch (IOException e) {
      throw Programs.unavailable("python3-gitlab is not installed");
    }
    host().linkRoot = host().server.apiUrl();
    site.protect(1, List.of());
    newBot("land_label = land");
    String labelled = propose("labelled");
    String commanded = propose("commanded");
    host().step(() -> {});
    String script =
        """
        import sys, gitlab
        site = gitlab.Gitlab(sys.argv[1], private_token=sys.argv[2])
        site.auth()
        project = site.projects.get(sys.argv[3])
        first, second = project.mergerequests.list(state="opened", sort="asc", per_page=1, get_all=True)
        for request in (project.mergerequests.get(it.iid) for it in (first, second)):
            try:
                request.approve(sha="0" * 40)
            except gitlab.GitlabMRApprovalError as refusal:
                print(refusal.response_code)
            request.approve(sha=request.sha)
        project.mergerequests.update(first.iid, {"add_labels": "land"})
        second.notes.create({"body": "/label ~x\\n!land"})
        print(site.user.username, second.approvals.get().approved_by[0]["user"]["username"])
        print(second.diffs.list()[0].head_commit_sha == second.sha)
        """;

    String output =
        Programs.run(
            temp,
            "/usr/bin/python3",
            "-c",
            script,
            host().server.url(),
            StandIn.token(LANDER),
            host().repositories.name);
    host().step(() -> {});

    assertThat(output).isEqualTo("409\n409\ngrace grace\nTrue\n");
    assertThat(host().quickActions.remove("/label ~x")).isTrue();
    assertThat(queued()).containsExactlyInAnyOrder(labelled, commanded);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/close",
        "It failed\n/close",
        "It failed\n\n```\n/close",
        "It failed\n\nx\n\r/close",
        "/cl\rose\n\n@all"
      })
  void quotedOutputRunsNoQuickAction(String output) {
    String n = propose("parser");

    forge.comment(read(n).change(), "log", output);

    assertThat(botComments(n)).hasSize(1);
    assertThat(site.state(n)).isEqualTo("open");
  }

  @Test
  void anApprovalJustAfterAPushOrWithOnlyALateNoteIsOfTheEarlierVersion() {
    newBot("land_on_review = true");
    String n = propose("parser");
    push("parser");
    host().stepTime = Duration.ofSeconds(2);
    site.review(WRITER, n, true);
    assertThat(queued()).isEmpty();

    host().undatedApprovals = true;
    host().stepTime = Duration.ofSeconds(10);
    String other = propose("other");
    push("other");
    site.review(WRITER, other, true);
    assertThat(queued()).isEmpty();

    host().clock.advance(Duration.ofMinutes(1));
    site.review(WRITER, other, true);
    assertThat(queued()).containsExactly(other);
  }

  @Test
  void withoutForgeLandersOnlyMaintainersCommandAndNoNotePassesForASystemNote() {
    Config config =
        Config.parse(site.section().replaceFirst("forge_landers.*", ""), Dirs.under(temp));
    forge = new GitLabProvider().open(config, config.targets().get(0));
    String n = propose("parser");
    site.comment(WRITER, n, "!land");
    assertThat(queued()).isEmpty();
    site.comment(LANDER, n, "!land");
    site.review(WRITER, n, false);
    site.comment(WRITER, n, "approved this merge request");
    host().removeReviewer(AUTHOR, n, WRITER);
    assertWaits(n, "alan has requested changes");

    host().removeReviewer(LANDER, n, WRITER);
    host().setUnresolvedThreads(n, true);
    assertWaits(n, "unresolved threads");
    host().setUnresolvedThreads(n, false);
    assertThat(queued()).containsExactly(n);
  }

  @Test
  void aNamePassesOnlyOnEveryRefAndAGreenPipelineHidesNoJob() {
    String commit = push("parser");
    GitLabPipelines ci = host().pipelines;
    ci.job(false, commit, "a", "twice", "failed", true);
    ci.job(false, commit, "b", "twice", "success", false);
    ci.job(false, commit, "a", "deploy", "manual", true);
    assertThat(states(commit))
        .containsExactlyInAnyOrder("twice failure", "deploy cancelled", "pipeline success");

    host().jobs.hold();
    ci.job(false, commit, "a", "added", "running", false);
    assertThat(states(commit)).contains("added pending", "pipeline pending");

    String other = push("other");
    ci.job(false, other, "a", "pipeline", "success", true);
    assertThat(states(other)).containsExactly("pipeline pending");
  }

  @Test
  void aForksPipelineCountsForItsHeadAndForNoLaterOne() {
    site.protect(0, List.of("pipeline"));
    String first = site.fork().commit("parser").file("parser", "1").push();
    String n = site.open(true, "parser", "main", "Add a parser", "");
    host().pipelines.job(true, first, "parser", "test", "success", false);
    String head = site.fork().commit("parser").file("parser", "2").push();
    land(n);
    assertWaits(n, "pipeline is missing");

    host().pipelines.job(true, head, "parser", "test", "failed", false);
    assertWaits(n, "the check pipeline has failed (test has failed)");
    host().pipelines.job(true, head, "parser", "test", "success", false);
    assertThat(queued()).containsExactly(n);
  }

  @Test
  void aChangeThatIsDroppedWithA200IsAnError() {
    newBot("land_label = land");
    String n = propose("parser");
    site.label(WRITER, n);
    site.review(WRITER, n, true);
    Change change = forge.poll().approved().get(0).change();
    host().dropsUpdates = true;

    assertThatThrownBy(() -> forge.conclude(change, Status.NEEDS_REVIEW, null))
        .hasMessageContaining("GitLab ignored remove_labels");
  }

  @Test
  void aRequestWithNoHeadYetWaits() {
    push("parser");
    host().jobs.hold();
    String n = site.open(false, "parser", "main", "Add a parser", "");
    site.comment(LANDER, n, "!land " + site.trunk().tip("parser"));
    assertWaits(n, "not yet");

    host().jobs.release();

    assertThat(queued()).containsExactly(n);
  }

  @Test
  void requestsArePacedUnderTheLimitThatTheSiteStates() throws Exception {
    String n = propose("parser");
    host().requestsPerMinute = 20;
    host().waitTime = Duration.ZERO;
    var reads = new FutureTask<>(() -> IntStream.range(0, 10).mapToObj(i -> read(n)).toList());
    var reader = new Thread(reads);
    reader.start();

    await()
        .until(
            () ->
                reader.getState() == Thread.State.TIMED_WAITING
                    && host().server.log().size() >= 14);
    reader.interrupt();

    assertThatThrownBy(reads::get).hasMessageContaining("Interrupted");
    assertThat(host().server.log()).hasSize(14);
  }

  @Test
  void checkNamesEachMissingSettingAndRight() {
    assertThat(forge.check())
        .contains("tarmac-bot, which may push to main", "forge_token expires on");
    host().botMayPush = false;
    host().scopes = List.of("read_api");
    host().protectedBranches.add("tar*");
    newBot("land_label = absent\nci_checks = pipeline");

    assertThatThrownBy(forge::check)
        .hasMessageContainingAll(
            "Allowed to push and merge",
            "the scope api",
            "tar* protects the staging branches",
            "no label absent");
  }

  private List<String> states(String commit) {
    return forge.checks(commit).stream().map(it -> it.name() + " " + it.state()).toList();
  }
}
