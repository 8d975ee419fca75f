package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.launchpad.fake.FakePerson;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.StaleVotes;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReviewTest extends OnLaunchpad {
  private FakeProposal fix;

  @BeforeEach
  void propose() {
    fix = widget.propose("fix").approve(widget.bo);
  }

  private List<String> votes() {
    return forge.votes(read(fix)).stream()
        .map(vote -> vote.reviewer().nick() + " " + vote.kind())
        .toList();
  }

  private FakePerson reviewer(String name) {
    widget.devs.add(launchpad.person(name));
    return launchpad.person(name);
  }

  @Test
  void previewDiffsShowWhichVotesAreLaterThanTheHeadAndWhereThePrerequisiteWas() {
    fix.makeDiff().vote(reviewer("cy"), "Approve");
    String head = widget.forkGit.commit("fix").file("more", "x").push();
    fix.after(widget.trunk, "main").makeDiff().vote(reviewer("di"), "Approve");
    var proposal = read(fix.approve(widget.bo));

    assertThat(
            StaleVotes.DISMISS.counted(
                forge.votes(proposal), head, forge.approvedCommitSince(proposal)))
        .filteredOn(vote -> vote.kind() == Vote.Kind.APPROVE)
        .extracting(vote -> vote.reviewer().nick())
        .containsExactly("di");
    assertThat(forge.prerequisiteTips(proposal).sinceProposed()).hasSize(1);
  }

  @Test
  void anUnansweredRequestIsPendingUntilAMemberVotes() {
    assertThat(votes()).containsExactly("devs Pending");

    fix.vote(widget.bo, "Approve");
    fix.requestReview(reviewer("cy"));

    assertThat(votes()).containsExactly("bo Approve", "cy Pending");
  }

  @Test
  void communityVotesAndRequestsDoNotCount() {
    fix.vote(widget.bo, "Approve");
    fix.vote(widget.ada, "Disapprove");
    fix.requestReview(launchpad.person("passer-by"));

    assertThat(votes()).containsExactly("bo Approve");
  }

  @Test
  void theReviewTeamIsTrustedAtAnyDepthAndAtOnce() {
    fix.vote(widget.ada, "Approve");
    assertThat(votes()).containsExactly("devs Pending");

    widget.trunk.reviewedBy(
        launchpad.team("reviewers").add(launchpad.team("inner").add(widget.ada)));

    assertThat(votes()).containsExactly("devs Pending", "ada Approve");
  }

  @Test
  void aChangedVoteReplacesTheOldOneAndACommentDoesNot() {
    fix.vote(widget.bo, "Needs Fixing");
    assertThat(votes()).containsExactly("bo Needs Fixing");

    fix.vote(widget.bo, "Abstain");
    fix.comment(widget.bo, "On second thoughts");
    fix.requestReview(widget.bo);

    assertThat(votes()).containsExactly("bo Abstain");
  }

  @Test
  void aSuspendedVoterAndAHiddenCommentAreLeftOut() {
    fix.vote(widget.bo, "Approve");
    fix.vote(reviewer("cy"), "Approve");
    fix.vote(reviewer("di"), "Approve").hide();
    launchpad.person("cy").suspend();

    assertThat(votes()).containsExactly("bo Approve");
  }

  @Test
  void peopleAreRememberedForAMinute() {
    fix.vote(widget.bo, "Approve");
    Proposal proposal = read(fix);
    forge.review(proposal);
    launchpad.takeCalls();

    forge.review(proposal);
    assertThat(launchpad.takeCalls()).allMatch(call -> call.path().contains("/+merge/"));

    widget.devs.remove(widget.bo);
    now = now.plusSeconds(61);
    assertThat(votes()).isEmpty();
  }

  @Test
  void namesTheAuthorTheReviewerAndTheBugs() {
    widget.ada.called("Ada 愛").showEmail();
    fix.fixes(launchpad.bug(12)).fixes(launchpad.bug(7));

    Review review = forge.review(read(fix));

    assertThat(review.author()).isEqualTo(new Person("ada", "Ada 愛", "ada@example.org"));
    assertThat(review.reviewer()).isEqualTo(new Person("bo", "Bo", null));
    assertThat(review.bugs()).containsExactly(7L, 12L);
  }

  @Test
  void theAuthorOfATeamsBranchIsWhoeverProposedIt() {
    FakeProposal byOwner = widget.fork.propose("other", widget.trunk, widget.bo);
    FakeProposal byTeam = widget.trunk.propose("shared", widget.trunk, widget.bo);

    assertThat(forge.review(read(byOwner)).author().nick()).isEqualTo("ada");
    assertThat(forge.review(read(byTeam)).author().nick()).isEqualTo("bo");
  }

  @Test
  void aSuspendedAuthorIsKnownByName() {
    widget.ada.suspend();

    assertThat(forge.review(read(fix)).author()).isEqualTo(new Person("ada", "ada", null));
  }

  @Test
  void contributorsAreAccountsOrMembersAtAnyDepth() {
    launchpad.team("signers").add(widget.devs);

    assertThat(forge.isAmong("ADA@example.org", List.of("bo", "~Ada"))).isTrue();
    assertThat(forge.isAmong("bo@example.org", List.of("signers"))).isTrue();
    assertThat(forge.isAmong("ada@example.org", List.of("signers", "bo"))).isFalse();
    assertThat(forge.isAmong("nobody@example.org", List.of("signers"))).isFalse();
    assertThat(forge.isAmong("root@(none) \"&x=", List.of("signers"))).isFalse();
  }

  @Test
  void someoneWhoHasJustJoinedIsNotTurnedAway() {
    assertThat(forge.isAmong("ada@example.org", List.of("devs"))).isFalse();
    widget.devs.add(widget.ada);

    assertThat(forge.isAmong("ada@example.org", List.of("devs"))).isTrue();
  }

  @Test
  void aTeamThatCannotBeReadIsNotTheAuthorsFault() {
    launchpad.team("secret").add(widget.ada).hideMembers();
    launchpad.person("gone").suspend();

    assertFault(
            PERMANENT, () -> forge.isAmong("ada@example.org", List.of("secret", "typo", "gone")))
        .contains("names ~secret, ~typo, which");
    assertThat(forge.isAmong("bo@example.org", List.of("secret", "devs"))).isTrue();
  }
}
