package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class StagingTest extends MergerStory {
  @Test
  void theStagedCommitHasTheMergedTreeOnTrunkAndNoTextOfAProposal() {
    configure("ci_checks = test\nci_branch_prefix = ci/\n");
    var a = forge.propose("a", "Add a [skip ci]").approve();
    var b = forge.propose("b").approve();

    var staged = as(Outcome.Staged.class, build(a, b));

    assertThat(staged.ref()).startsWith("refs/heads/ci/");
    var commit = remote.show(staged.ref());
    assertThat(commit.name()).isEqualTo(staged.commit());
    assertThat(commit.getParents()).containsExactly(remote.show("main"));
    assertThat(commit.getFullMessage()).isEqualTo("Staged by Tarmac for attempt build\n");
    assertThat(build(a, b)).as("delivered again").isEqualTo(staged);

    landings(run(landJob(TestForge.TARGET, changes(a, b), staged.passed())));
    assertThat(remote.tree("main")).isEqualTo(commit.getTree().name());
  }

  @Test
  void nothingIsStagedIfACommandFailsOrInADryRun() {
    var a = forge.propose("a").approve();
    var before = remote.refs();
    configure("ci_checks = test\nverify_command = false\n");
    as(Outcome.Failed.class, build(a));
    configure("ci_checks = test\n", true);
    as(Outcome.Passed.class, build(a));
    assertThat(remote.refs()).isEqualTo(before);
  }

  @Test
  void aTryStagesOnlyTheCommitThatWasAskedFor() {
    configure("ci_checks = test\n");
    forge.propose("a");
    String asked = remote.tip("a");
    remote.commit("a").file("later.txt", "not tried").push();

    var staged = as(Outcome.Staged.class, run(tryOf(asked)));
    assertThat(remote.files(staged.ref())).containsOnlyKeys("README", "a.txt");
    assertThat(staged.passed().pass()).isNull();

    var before = remote.refs();
    assertThat(run(tryOf("1".repeat(40)))).isNotInstanceOf(Outcome.Staged.class);
    assertThat(run(tryOf(null))).isInstanceOf(Outcome.Withdrawn.class);
    assertThat(remote.refs()).isEqualTo(before);
  }

  @Test
  void aDeclinedStagingBranchBlamesNobody() {
    configure("ci_checks = test\n");
    var a = forge.propose("a").approve();
    remote.declinePushes("No new branches");
    assertThat(as(Outcome.Declined.class, build(a)).finding().summary())
        .isEqualTo("the remote declined the staging branch: No new branches");
    as(Outcome.Skipped.class, run(tryOf(remote.tip("a"))));
  }

  private static Job tryOf(String commit) {
    return new Job.Try("try", TestForge.TARGET, new Change("a", null, commit, Instant.EPOCH), null);
  }
}
