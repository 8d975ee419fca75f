package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.MergeMethod;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Trailers get copied and outlive reverts, so the content decides what has landed. */
class RevertsTest extends MergerStory {
  private TestProposal landedAndReverted(String method) {
    configure("merge_method = " + method);
    var feature = forge.propose("feature").approve();
    land(feature);
    remote.commit("main").delete("feature.txt").message("Revert").push();
    return feature;
  }

  @ParameterizedTest
  @ValueSource(strings = {"squash", "rebase"})
  void aRevertedBranchThatGoesOnLandsWhole(String method) {
    var feature = landedAndReverted(method);

    land(feature.file("fix.txt", "fix\n").approve());

    assertThat(remote.files()).containsOnlyKeys("README", "feature.txt", "fix.txt");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aRevertedCommitLandsAgainOnlyUnderALaterApproval(MergeMethod method) {
    var feature = landedAndReverted(method.toString());
    String reverted = remote.tip();

    assertThat(landings(build(feature)).get(0).commit()).isEqualTo(remote.tip("main~1"));
    assertThat(remote.tip()).isEqualTo(reverted);

    feature.approve();
    if (method == MergeMethod.MERGE) {
      assertThat(rejection(feature).summary()).isEqualTo("it was merged and then reverted");
    } else {
      land(feature);
      assertThat(remote.files()).containsKey("feature.txt");
      assertThat(landings(build(feature)).get(0).commit()).isEqualTo(remote.tip());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"squash", "rebase"})
  void aLikeFileThatIsAddedAfterARevertIsNotTheRevertedOne(String method) {
    configure("merge_method = " + method);
    var feature = forge.propose("feature").file("a/init", "# Copyright\n").approve();
    land(feature);
    remote.commit("main").delete("feature.txt").delete("a/init").message("Revert").push();
    remote.commit("main").file("b/init", "# Copyright\n").push();

    land(feature.approve());

    assertThat(remote.files()).containsOnlyKeys("README", "feature.txt", "a/init", "b/init");
  }

  @Test
  void aMergedAndRevertedBranchThatGoesOnIsSentBackUntilItRevertsTheRevert() {
    var feature = landedAndReverted("merge");

    assertThat(rejection(feature.file("fix.txt", "fix\n").approve()).comment())
        .contains(remote.tip("main~1").substring(0, 7), "were reverted", "revert the revert");

    remote.commit("feature").merging("main").delete("feature.txt").push();
    land(feature.file("feature.txt", "feature\n").approve());
    assertThat(remote.files()).containsOnlyKeys("README", "feature.txt", "fix.txt");
  }

  @Test
  void aRevertOfAnyEarlierMergeOfTheBranchIsSeen() {
    var feature = forge.propose("feature").file("b", "b\n").approve();
    land(feature);
    land(feature.file("c", "c\n").approve());
    remote.commit("main").delete("b").push();

    assertThat(rejection(feature.approve()).summary()).contains("reverted");
    assertThat(rejection(feature.file("d", "d\n").approve()).summary()).contains("partly reverted");
  }

  @Test
  void aMergedBranchGoesOnAfterTrunkEditedOrRenamedItsFiles() {
    var feature = forge.propose("feature").file("b", "b\n").approve();
    land(feature);
    remote.commit("main").file("feature.txt", "edited\n").push();
    land(feature.file("c", "c\n").approve());
    remote.commit("main").delete("b").file("moved", "b\n").push();

    land(feature.file("d", "d\n").approve());

    assertThat(remote.files())
        .containsOnlyKeys("README", "feature.txt", "moved", "c", "d")
        .containsEntry("feature.txt", "edited\n");
  }

  @Test
  void aRevertIsSeenEvenIfTheMergeHadChangedNothing() {
    var feature = forge.propose("feature").approve();
    remote.commit("main").file("feature.txt", "feature\n").push();
    land(feature);
    remote.commit("main").delete("feature.txt").push();

    assertThat(rejection(feature.approve()).summary()).isEqualTo("it was merged and then reverted");
  }

  @Test
  void aTrailerOfTheReleasedVersionPreventsASecondLanding() {
    configure("merge_method = squash");
    var feature = forge.propose("feature").approve();
    String message = "Add feature\n\nTarmac-Proposal: feature " + feature.tip();
    String landed = commitNow(remote.tree("feature"), message);
    remote.commit("main").delete("feature.txt").push();

    assertThat(landings(build(feature)).get(0).commit()).isEqualTo(landed);
    assertThat(remote.files()).containsOnlyKeys("README");
  }

  @Test
  void anApprovalFromBeforeTheRevertBringsNothingBack() {
    configure("merge_method = squash");
    var parser = forge.propose("parser").approve();
    remote.commit("cli").from("parser").file("cli.txt", "cli").push();
    var cli = forge.propose("cli").approve();
    land(parser);
    long approved = cli.change().approvedAt().getEpochSecond();
    await().until(() -> Instant.now().getEpochSecond() > approved);
    commitNow(remote.tree("main~1"), "Revert");

    assertThat(rejection(cli).summary()).contains("reverted after it was approved");
    land(cli.approve());
    assertThat(remote.files()).containsKeys("parser.txt", "cli.txt");
  }

  @Test
  void aPartialRevertIsSentBackButALaterEditStands() {
    configure("merge_method = squash");
    var feature = forge.propose("feature").file("b", "b\n").approve();
    land(feature);
    remote.commit("main").file("b", "edited\n").push();
    land(feature.file("c", "c\n").approve());
    assertThat(remote.files()).containsEntry("b", "edited\n").containsKey("c");

    remote.commit("main").delete("feature.txt").push();
    assertThat(rejection(feature.file("d", "d\n").approve()).summary()).contains("partly reverted");
  }

  @Test
  void aRevertThatLaterEditsHideIsStillSeen() {
    configure("merge_method = squash");
    var feature = forge.propose("feature");
    remote.commit("feature").from("main").file("README", "Feature.\n").push();
    land(feature.approve());
    remote.commit("main").file("README", "A project.\n").push();
    remote.commit("main").file("README", "Reworded.\n").push();

    assertThat(rejection(feature.approve()).summary()).contains("reverted");
  }

  @ParameterizedTest
  @ValueSource(strings = {"squash", "rebase"})
  void aCherryPickedTrailerDoesNotVouchForTheWholeBranch(String method) {
    configure("merge_method = " + method);
    var feature = forge.propose("feature").file("b", "b").file("c", "c").approve();
    String copy = "Three\n\nTarmac-Proposal: feature " + feature.tip() + "\nTarmac-Commits: 3";
    remote.commit("scratch").file("c", "c").push();
    commitNow(remote.tree("scratch"), copy);

    land(feature);

    assertThat(remote.files()).containsOnlyKeys("README", "feature.txt", "b", "c");
  }

  @Test
  void aCherryPickedCommitIsNotCreditedAgain() {
    configure("merge_method = squash");
    remote.commit("fix").file("a", "a").by("Zoë", "zoe@example.org").message("LP: #1").push();
    remote.commit("main").file("NEWS", "news").push();
    Path clone = temp.resolve("clone");
    remote.git().text("worktree", "add", "--detach", clone.toString(), "main");
    remote.git().text("-C", clone.toString(), "cherry-pick", "fix");
    remote.git().text("-C", clone.toString(), "update-ref", "refs/heads/main", "HEAD");

    Landing landing = land(forge.propose("fix").file("b", "b").approve()).get(0);

    assertThat(remote.show("main").getFooterLines("Co-authored-by")).isEmpty();
    assertThat(landing.bugs()).isEmpty();
  }

  /**
   * Commits to trunk as the bot, with the present time, which the commits of {@code TestRemote}
   * lack.
   */
  private String commitNow(String tree, String message) {
    var git = remote.git().env("GIT_COMMITTER_EMAIL", "bot@example.org");
    String commit = git.text("commit-tree", "-p", "main", "-m", message, tree);
    remote.set("main", commit);
    return commit;
  }
}
