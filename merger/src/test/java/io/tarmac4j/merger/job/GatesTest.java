package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatesTest extends MergerStory {
  @Test
  void aPushAfterApprovalIsRejectedBeforeAnyCommand() {
    Path ran = temp.resolve("ran");
    configure("setup_command = touch " + ran);
    var parser = forge.propose("parser").approve();
    String approved = parser.tip();
    parser.file("sneaked", "in");

    assertThat(rejection(parser).comment()).contains("unapproved changes", approved, parser.tip());
    assertThat(ran).doesNotExist();
  }

  @Test
  void aDeletedSourceIsRejected() {
    var parser = forge.propose("parser").approve();
    remote.deleteBranch("parser");

    assertThat(rejection(parser).summary()).isEqualTo("the source branch has been deleted");
  }

  @Test
  void anApprovalThatNamesNoRevisionIsRejected() {
    Proposal real = forge.propose("parser").read();
    var vague =
        new Proposal(
            real.id(),
            null,
            Status.APPROVED,
            real.source(),
            null,
            "Add parser",
            null,
            "ada",
            new Proposal.Approval(null, Instant.EPOCH, "grace"),
            false,
            null);
    intercept("find", arguments -> Optional.of(vague));
    configure("");

    Outcome outcome = run(new Job.Build("b", TestForge.TARGET, List.of(vague.change()), null));

    assertThat(as(Outcome.Refused.class, outcome).finding().summary()).contains("no revision");
  }

  @Test
  void votesAreCountedByEachReviewersLatestAndAbstainIsNot() {
    configure("voting_criteria = Approve >= 2; Disapprove == 0, Abstain == 0");
    var parser =
        forge
            .propose("parser")
            .vote("Alan Turing", Vote.Kind.APPROVE)
            .vote("Edsger Dijkstra", Vote.Kind.DISAPPROVE)
            .vote("Barbara Liskov", Vote.Kind.ABSTAIN)
            .approve();

    Finding finding = rejection(parser);
    assertThat(finding.summary()).isEqualTo("the votes do not meet Approve >= 2, Disapprove == 0");
    assertThat(finding.comment()).contains("Got: 1 Approve, 1 Disapprove");

    parser.vote("Edsger Dijkstra", Vote.Kind.APPROVE);
    assertThat(build(parser)).isInstanceOf(Outcome.Passed.class);
  }

  @Test
  void everyNewCommitsAuthorMustBeAllowedButNotTrunks() {
    configure("allowed_contributors = *@example.org");
    remote.commit("main").file("old", "old").by("Past", "past@example.com").push();
    remote.commit("mixed").file("a", "a").by("Stranger", "stranger@example.net").push();
    remote.commit("mixed").file("b", "b").push();
    var ours = forge.propose("ours").approve();

    var refused = as(Outcome.Refused.class, build(ours, forge.propose("mixed").approve()));

    assertThat(refused.finding().summary())
        .isEqualTo("stranger@example.net is not an allowed contributor");
    assertThat(refused.beneath()).isEmpty();
  }

  @Test
  void anOverlongMessageIsRejected() {
    assertThat(rejection(forge.propose("parser", "é".repeat(33_000)).approve()).comment())
        .contains("66000 bytes", "65536");
  }

  @Test
  void theDescriptionStandsInForAMessageOnlyIfAskedTo() {
    var parser = forge.propose("parser", null).approve();
    assertThat(build(parser)).isInstanceOf(Outcome.Withdrawn.class);

    configure(
        "imply_commit_message = true\ncommit_message_template = [r=<reviewer>] <commit_message>");
    assertThat(land(parser).get(0).message()).isEqualTo("[r=Grace Hopper] Write parser");
  }

  @Test
  void oddTextLandsAsTyped() {
    String message = "-rf `id` $(id) 修正\n\n# not a comment\n<author> \\n %s";
    configure("commit_message_template = <commit_message>");

    assertThat(land(forge.propose("naïve/$x", message).approve()).get(0).message())
        .isEqualTo(message);
    assertThat(remote.landed()).containsExactly("naïve/$x");
  }

  @Test
  void aPathThatGitWouldNotCheckOutIsRejected() {
    GitCommand git = remote.git();
    String inner =
        git.input("100644 blob " + remote.tip("main:README") + "\tconfig").text("mktree");
    String tree = git.input("040000 tree " + inner + "\t.GIT").text("mktree");
    remote.set("odd", git.text("commit-tree", "-p", "main", "-m", "Odd", tree));

    assertThat(rejection(forge.propose("odd").approve()).comment()).contains(".GIT/config");
  }

  @ParameterizedTest
  @CsvSource({
    "120000, .gitmodules, true",
    "100644, .git:stream, true",
    "100644, a\\.git, true",
    "100644, GIT~1., true",
    "120000, .gitmodules.old, false",
    "100644, .gitmodules, false",
    "100644, a\\..., false"
  })
  void namesAreRefusedWhereGitRefusesThem(String mode, String name, boolean refused) {
    GitCommand git = remote.git().env("GIT_INDEX_FILE", temp.resolve("index").toString());
    String entry = "%s blob %s\t%s".formatted(mode, remote.tip("main:README"), name);
    String tree = git.input(entry).text("mktree");
    remote.set("odd", git.text("commit-tree", "-p", "main", "-m", "Odd", tree));

    assertThat(git.run("read-tree", tree).ok()).isEqualTo(!refused);
    assertThat(build(forge.propose("odd").approve()))
        .isInstanceOf(refused ? Outcome.Refused.class : Outcome.Passed.class);
  }

  @Test
  void aForkGivesOnlyItsSource() {
    var plain = forge.propose("plain").approve();
    TestRemote fork = remote.fork(temp.resolve("fork.git"));
    String other = fork.commit("other").file("other", "other").push();
    fork.set("refs/tags/v1", "plain");
    intercept("source", arguments -> branchOf(fork.url(), (Proposal) arguments[0]));
    configure("");
    remote.deleteBranch("plain");

    land(plain);

    assertThat(remote.refs()).doesNotContainKey("refs/tags/v1").doesNotContainValue(other);
    assertThat(forge.landed()).containsExactly(plain);
  }

  @Test
  void aFaultWithOneProposalSkipsItAlone() {
    intercept(
        "review",
        arguments -> {
          throw new ForgeException(ForgeException.Kind.PERMANENT, "The author is suspended");
        });
    configure("");

    assertThat(build(forge.propose("parser").approve()))
        .isEqualTo(
            new Outcome.Refused("parser", List.of(), Finding.of("The author is suspended"), true));
  }

  private static Branch branchOf(String url, Proposal proposal) {
    return new Branch(Remote.at(url), "refs/heads/" + proposal.source().branch());
  }
}
