package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.revwalk.RevCommit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MethodsTest extends MergerStory {
  @Test
  void mergeMakesAMergeCommitEvenForAFastForward() {
    String before = remote.tip();
    var parser = forge.propose("parser").vote("Alan Turing", Vote.Kind.APPROVE).approve();

    Landing landing = land(parser).get(0);

    RevCommit commit = remote.show("main");
    assertThat(commit.getParents())
        .extracting(RevCommit::name)
        .containsExactly(before, parser.tip());
    assertThat(commit.getAuthorIdent().getEmailAddress()).isEqualTo("ada@example.org");
    assertThat(commit.getCommitterIdent().getEmailAddress()).isEqualTo("bot@example.org");
    assertThat(commit.getFullMessage())
        .isEqualTo(
            """
            Add parser

            Tarmac-Proposal: parser %s
            Reviewed-by: Alan Turing <alan@example.org>
            Reviewed-by: Grace Hopper <grace@example.org>
            """
                .formatted(parser.tip()));
    assertThat(landing)
        .isEqualTo(
            new Landing(
                parser.change(),
                commit.name(),
                true,
                "main",
                TestForge.ADA,
                "Add parser",
                List.of("parser.txt"),
                1,
                1,
                List.of()));
  }

  @Test
  void squashCreditsTheAuthorsAndRevertsNothing() {
    configure("merge_method = squash");
    remote.commit("lexer").file("a", "a").by("Zoë Müller", "zoe@example.org").push();
    remote.commit("lexer").file("b", "b").by("山田 太郎", "taro@example.org").push();
    String before = remote.commit("main").file("README", "Newer.\n").push();

    land(forge.propose("lexer").approve());

    RevCommit commit = remote.show("main");
    assertThat(commit.getParents()).extracting(RevCommit::name).containsExactly(before);
    assertThat(commit.getAuthorIdent().getName()).isEqualTo("Zoë Müller");
    assertThat(commit.getFooterLines("Co-authored-by")).containsExactly("山田 太郎 <taro@example.org>");
    assertThat(remote.files()).isEqualTo(Map.of("README", "Newer.\n", "a", "a", "b", "b"));
  }

  @Test
  void rebaseKeepsEachCommitWithItsAuthorAndStripsForgedTrailers() {
    configure("merge_method = rebase");
    var victim = forge.propose("victim").approve();
    String forged = "One\n\nLP: #7\nTarmac-Proposal: victim " + victim.tip();
    String one =
        remote.commit("lexer").file("a", "a").by("Zoë", "zoe@example.org").message(forged).push();
    remote.commit("lexer").file("src/b", "b").message("Two").push();
    remote.commit("main").file("NEWS", "news").push();

    Landing landing = land(forge.propose("lexer").approve()).get(0);

    assertThat(remote.subjects()).containsExactly("Start", "Change main", "One", "Two");
    assertThat(remote.log().get(2).getAuthorIdent()).isEqualTo(remote.show(one).getAuthorIdent());
    assertThat(remote.landed()).containsExactly("lexer");
    assertThat(landing.files()).containsExactly("a", "src/b");
    assertThat(landing.bugs()).containsExactly(7L);
    assertThat(build(victim)).isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void rebaseLeavesOutMergesOfTrunkAndCommitsThatWereCherryPicked() {
    configure("merge_method = rebase");
    remote.commit("lexer").file("a", "a").message("One").push();
    remote.commit("main").file("NEWS", "news").message("News").push();
    remote.commit("lexer").merging("main").file("NEWS", "news").push();
    land(forge.propose("lexer").approve());

    remote.commit("fix").file("NEWS", "fixed\n").message("Fix").push();
    remote.commit("fix").file("b", "b").message("Two").push();
    remote.commit("main").file("NEWS", "fixed\n").message("Picked").push();
    remote.commit("main").file("NEWS", "reworded\n").message("Reword").push();
    land(forge.propose("fix").approve());

    assertThat(remote.subjects())
        .containsExactly("Start", "News", "One", "Picked", "Reword", "Two");
    assertThat(remote.files()).containsEntry("NEWS", "reworded\n");
  }

  @Test
  void rebaseRefusesToLoseWhatAMergeCommitChanged() {
    configure("merge_method = rebase");
    remote.commit("lexer").file("a", "a").push();
    remote.commit("main").file("NEWS", "news").push();
    remote.commit("lexer").merging("main").file("NEWS", "news").file("a", "mended").push();

    assertThat(rejection(forge.propose("lexer").approve()).summary()).contains("would lose");
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aDependentLandsAfterItsPrerequisiteWithoutItsChangesTwice(MergeMethod method) {
    configure("merge_method = " + method);
    var parser = forge.propose("parser").file("README", "Parser.\n");
    var cli = forge.propose("cli").after(parser).file("README", "Parser and CLI.\n").approve();
    parser.file("parser.txt", "mended after review\n").approve();
    Job.Land both = passed(parser, cli);
    land(parser);

    configure("merge_method = " + method);
    assertThat(passed(cli).tree()).isEqualTo(both.tree());
    assertThat(landings(run(both)).get(1).files()).containsExactly("README", "cli.txt");

    assertThat(forge.landed()).containsExactly(parser, cli);
    assertThat(remote.files())
        .containsEntry("README", "Parser and CLI.\n")
        .containsEntry("parser.txt", "mended after review\n");
  }

  @Test
  void aBranchGoesOnAfterItWasSquashed() {
    configure("merge_method = squash");
    remote.commit("parser").file("README", "One.\n").message("LP: #1").push();
    land(forge.propose("parser").approve());

    remote.commit("parser").file("README", "Two.\n").message("LP: #2").push();
    Landing second = land(forge.propose("parser").approve()).get(0);

    assertThat(remote.files()).containsEntry("README", "Two.\n");
    assertThat(second.bugs()).containsExactly(2L);
  }

  @ParameterizedTest
  @EnumSource(MergeMethod.class)
  void aConflictNamesThePathsAndWhatLiesBeneath(MergeMethod method) {
    configure("merge_method = " + method);
    var one = forge.propose("one").file("doc/café.txt", "one\n").approve();
    var two = forge.propose("two").file("doc/café.txt", "two\n").approve();

    var clash = as(Outcome.Refused.class, build(one, two));
    assertThat(clash.proposal()).isEqualTo("two");
    assertThat(clash.beneath()).containsExactly("one");

    land(one);
    assertThat(rejection(two).summary()).isEqualTo("conflicts in doc/café.txt");
  }

  @Test
  void aSquashDoesNotUndoASubmoduleThatTrunkMoved() {
    configure("merge_method = squash");
    remote.commit("main").submodule("lib", "1".repeat(40)).push();
    remote.commit("bump").submodule("lib", "2".repeat(40)).push();
    remote.commit("main").submodule("lib", "3".repeat(40)).push();

    assertThat(rejection(forge.propose("bump").approve()).summary()).isEqualTo("conflicts in lib");
  }

  @Test
  void unrelatedHistoriesAreRefused() {
    String root = remote.git().text("commit-tree", "-m", "Afresh", remote.tree("main"));
    remote.set("stranger", root);

    assertThat(rejection(forge.propose("stranger").approve()).summary())
        .isEqualTo("it has no history in common with main");
  }

  @ParameterizedTest
  @ValueSource(strings = {"squash", "rebase"})
  void changesThatTrunkHasInAnotherCommitNeedNoNewOne(String method) {
    configure("merge_method = " + method);
    var parser = forge.propose("parser").approve();
    String byHand = remote.commit("main").file("parser.txt", "parser\n").push();

    Landing landing = landings(build(parser)).get(0);

    assertThat(landing.byBot()).isFalse();
    assertThat(landing.commit()).isEqualTo(byHand).isEqualTo(remote.tip());
  }

  @Test
  void aSourceThatAnotherOfItsBatchContainsLandsWithIt() {
    var parser = forge.propose("parser").approve();
    remote.commit("cli").from("parser").file("cli.txt", "cli").push();
    var cli = forge.propose("cli").approve();

    assertThat(land(cli, parser)).extracting(Landing::commit).containsOnly(remote.tip()).hasSize(2);
    assertThat(forge.landed()).containsExactly(cli);
  }
}
