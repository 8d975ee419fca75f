package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.testing.TestForge.ADA;
import static io.tarmac4j.forge.testing.TestForge.GRACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.ConfigException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReviewActionsTest {
  @TempDir Path temp;
  private TestForge story;
  private TestRemote remote;
  private PlainGitForge forge;
  private Reviewing reviewing;

  @BeforeEach
  void open() {
    story = TestForge.create(temp);
    remote = story.remote();
    forge = story.forge();
    reviewing = forge.reviewCommands().orElseThrow();
  }

  @Test
  void aVoteRecordsTheCommitThatItWasCastOn() {
    var parser = story.propose("parser").vote("Grace Hopper", Vote.Kind.APPROVE);
    String first = parser.tip();

    parser.file("more", "x").vote("Alan Turing", Vote.Kind.ABSTAIN);

    assertThat(forge.votes(parser.read()))
        .extracting(Vote::commit)
        .containsExactly(first, parser.tip());
  }

  @Test
  void proposingAgainChangesOnlyWhatIsGiven() {
    var cli = story.propose("cli").after(story.propose("parser")).approve();
    var refs = remote.refs();

    reviewing.propose("refs/heads/cli", null, null, false, GRACE);
    assertThat(remote.refs()).isEqualTo(refs);

    Proposal edited = reviewing.propose("cli", "Better", "", false, GRACE);
    assertThat(edited.commitMessage()).isEqualTo("Better");
    assertThat(edited.prerequisite()).isNull();
    assertThat(edited.proposer()).isEqualTo("ada");
    assertThat(cli.status()).isEqualTo(Status.APPROVED);
  }

  @Test
  void proposingNewCommitsOrARejectedBranchAsksForReview() {
    var moved = story.propose("moved").approve().file("more", "x");
    var rejected = story.propose("rejected").approve();
    forge.conclude(rejected.change(), Status.REJECTED, null);

    assertThat(moved.message("Again").status()).isEqualTo(Status.NEEDS_REVIEW);
    assertThat(rejected.message("Again").status()).isEqualTo(Status.NEEDS_REVIEW);
  }

  @Test
  void withoutAMessageTheTipsIsOnlyTheDescription() {
    Proposal proposal = story.propose("parser", null).read();

    assertThat(proposal.message(false)).isEmpty();
    assertThat(proposal.message(true)).contains("Write parser");
  }

  @Test
  void aLanderOpensAProposalWithTheCommitsMessageAndAuthor() {
    String first =
        remote.commit("fix").message("Fix it\n\nProperly.").by("Zoë", "zoe@example.org").push();
    remote.commit("fix").message("Later").push();
    String elsewhere = remote.commit("other").push();

    Proposal proposal = forge.approve("fix", first.substring(0, 7), GRACE);

    assertThat(proposal.commitMessage()).isEqualTo("Fix it\n\nProperly.");
    assertThat(proposal.change().revision()).isEqualTo(first);
    assertThat(proposal.proposer()).isEqualTo("zoe");
    assertThat(proposal.approval().reviewer()).isEqualTo("grace");
    remote.commit("anonymous").by("Nobody", "").push();
    assertThat(forge.approve("anonymous", null, GRACE).proposer()).isEqualTo("grace");
    assertThatThrownBy(() -> forge.approve("fix", elsewhere, GRACE))
        .hasMessageContaining("fix has no commit");
  }

  @Test
  void aMergedProposalIsReplacedOnlyByNewWork() {
    var fix = story.propose("fix").approve();
    var first = fix.change();
    forge.comment(first, "landed", "Landed");
    forge.conclude(first, Status.MERGED, remote.tip());
    assertThatThrownBy(fix::approve).hasMessageContaining("merged already");
    assertThatThrownBy(() -> forge.approve("fix", null, GRACE))
        .hasMessageContaining("merged already");

    forge.approve(fix.file("more", "x").id(), null, GRACE);
    forge.comment(first, "landed", "Landed");

    assertThat(fix.read().mergedRevision()).isNull();
    assertThat(fix.comments()).isEmpty();
  }

  @Test
  void mistakesAreNamedAndChangeNothing() {
    story.propose("parser");
    remote.commit("unproposed").push();
    var refs = remote.refs();

    Map.<String, Runnable>of(
            "has no branch typo", () -> reviewing.propose("typo", "m", null, false, ADA),
            "not a valid branch name", () -> reviewing.propose("a..b", "m", null, false, ADA),
            "that proposals land on", () -> reviewing.propose("main", "m", null, false, ADA),
            "its own prerequisite", () -> reviewing.propose("parser", "m", "parser", false, ADA),
            "Run tarmac propose", () -> reviewing.approve("unproposed", GRACE),
            "Pending is not a vote", () -> reviewing.vote("parser", Vote.Kind.PENDING, GRACE),
            "not a commit id", () -> forge.approve("parser", "HEAD~1", GRACE))
        .forEach((words, mistake) -> assertThatThrownBy(mistake::run).hasMessageContaining(words));

    assertThat(remote.refs()).isEqualTo(refs);
  }

  @Test
  void anyLegalBranchNameWorks() {
    story.propose("a");
    remote.deleteBranch("a");
    String long1 = "x".repeat(200) + "/" + "y".repeat(200);
    var names =
        List.of("a/b", "a%2Fb", "A", "-n", "42", "it's;$(x)#{y}", "v1.0", long1, long1 + "z");
    names.forEach(story::propose);

    assertThat(forge.open()).extracting(Proposal::id).containsAll(names).contains("a").hasSize(10);
    assertThat(RecordRefs.of("release/1", "café"))
        .isEqualTo("refs/tarmac/proposals/release%2F1/caf%C3%A9");
    assertThat(remote.git().run("fsck", "--strict").ok()).isTrue();
  }

  @Test
  void aBranchMayBeNamedInAnyScript() {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")));

    var proposal = story.propose("修正/café").approve();

    assertThat(forge.approved()).extracting(Proposal::id).containsExactly("修正/café");
    assertThat(proposal.change().revision()).isEqualTo(remote.git().text("rev-parse", "修正/café"));
  }

  @Test
  void eachTargetBranchHasItsOwnProposals() {
    remote.set("stable", "main");
    var stable =
        new PlainGitForge(Remote.at(remote.url()), "stable", temp.resolve("cache"), () -> ADA);
    story.propose("fix").approve();

    stable.reviewCommands().orElseThrow().propose("fix", "Backport", null, false, ADA);

    assertThat(stable.approved()).isEmpty();
    assertThat(forge.approved()).extracting(Proposal::commitMessage).containsExactly("Add fix");
  }

  @Test
  void nothingIsProposedForATargetThatIsNotThere() {
    var typo =
        new PlainGitForge(Remote.at(remote.url()), "stabel", temp.resolve("cache"), () -> ADA);
    story.propose("fix");

    assertThatThrownBy(
            () -> typo.reviewCommands().orElseThrow().propose("fix", "Backport", null, true, ADA))
        .hasMessageContaining("has no branch stabel");
  }

  @Test
  void approvalsMoveForwardOnAClockThatDoesNot() {
    var text = new ProposalRecord.Text(null, null, null);
    Instant noon = Instant.parse("2030-01-01T12:00:00Z");
    var first = ProposalRecord.open("fix", ADA, text, null).approved(remote.tip(), GRACE, noon);

    var second = first.approved(remote.tip(), GRACE, noon.minusSeconds(60));

    assertThat(second.approval().time()).isAfter(noon);
  }

  @Test
  void contributorsMatchWholeGlobsInAnyCase() {
    var allowed = List.of("*@example.org", "ci[bot]@example.net");

    assertThat(List.of("Ada@Example.ORG", "ci[bot]@example.net"))
        .allMatch(email -> forge.isAmong(email, allowed));
    assertThat(List.of("ada@example.org.test", "ada@exampleXorg", "cib@example.net"))
        .noneMatch(email -> forge.isAmong(email, allowed));
  }

  @Test
  void theCallerIsWhoGitSays() {
    var alone = Map.of("GIT_CONFIG_GLOBAL", "/dev/null", "GIT_CONFIG_NOSYSTEM", "1");
    remote.git().text("config", "user.name", "Zoë Martin");
    assertThatThrownBy(() -> GitIdentity.in(remote.path(), alone))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("git config --global user.email");

    remote.git().text("config", "user.email", "zoe@example.org");
    assertThat(GitIdentity.in(remote.path(), alone).nick()).isEqualTo("zoe");
    assertThat(GitIdentity.in(remote.path(), alone))
        .extracting(Person::name)
        .asString()
        .endsWith("Martin");
  }
}
