package io.tarmac4j.forge.launchpad;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static io.tarmac4j.forge.launchpad.fake.Faults.ALWAYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.launchpad.fake.Call;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictTest extends OnLaunchpad {
  private static final String LANDED = "1234567890123456789012345678901234567890";

  private FakeProposal fix;
  private Change change;

  @BeforeEach
  void approve() {
    fix = widget.propose("fix").approve(widget.bo);
    change = read(fix).change();
  }

  @ParameterizedTest
  @ValueSource(strings = {"24.10", "null", "[1]", "\"é\" & 日本語 + 100%\n{{x}} ${y}"})
  void aCommentArrivesAsTyped(String text) {
    forge.comment(change, "key", text);

    assertThat(fix.comments()).singleElement().asString().startsWith(text + "\n\n[tarmac/1 ");
    assertThat(forge.comments(read(fix))).containsExactly(text);
  }

  @Test
  void aCommentWhoseAnswerIsLostIsNotPostedAgain() {
    launchpad.faults().loseAnswer(1, Call::writes);

    forge.comment(change, "key", "It failed");
    forge.comment(change, "key", "It failed, in other words");

    assertThat(fix.comments()).hasSize(1);
  }

  @Test
  void someoneElsesCopyOfAMarkSilencesNothing() {
    FakeProposal other = widget.propose("other");
    forge.comment(read(other).change(), "key", "It failed");
    fix.comment(widget.ada, other.comments().get(0));

    forge.comment(change, "key", "It failed");

    assertThat(fix.comments()).hasSize(2);
  }

  @Test
  void mergedIsSetThroughPassingFaults() {
    launchpad.faults().fail(503, 2, Call::writes);

    forge.conclude(change, Status.MERGED, LANDED);

    assertThat(fix.status()).isEqualTo("Merged");
    assertThat(fix.mergedRevision()).isEqualTo(LANDED);
  }

  @Test
  void aLongerOutageLeavesTheStatusForLater() {
    launchpad.faults().fail(503, ALWAYS, Call::writes);
    assertFault(TRANSIENT, () -> forge.conclude(change, Status.MERGED, LANDED))
        .endsWith("(setStatus): 503");

    launchpad.faults().clear();
    forge.conclude(change, Status.MERGED, LANDED);

    assertThat(fix.status()).isEqualTo("Merged");
  }

  @Test
  void aRetryDoesNotUndoANewApproval() {
    launchpad.faults().fail(503, 1, Call::writes);
    launchpad
        .faults()
        .before(
            call -> launchpad.takeCalls().stream().anyMatch(Call::writes),
            () -> fix.approve(widget.bo));

    forge.conclude(change, Status.NEEDS_REVIEW, null);

    assertThat(fix.status()).isEqualTo("Approved");
  }

  @Test
  void aSupersededProposalIsNotReopened() {
    fix.supersede();

    forge.conclude(change, Status.NEEDS_REVIEW, null);

    assertThat(read(fix).standsAt(change)).isFalse();
    assertThat(forge.approved()).isEmpty();
    assertThat(fix.status()).isEqualTo("Superseded");
    assertFault(PERMANENT, () -> forge.approve(id(fix), null, Person.of("Cy", "cy")))
        .endsWith("is Superseded");
  }

  @Test
  void nothingIsOwedToADeletedProposal() {
    fix.hide();

    forge.comment(change, "key", "It failed");
    forge.conclude(change, Status.NEEDS_REVIEW, null);

    assertThat(launchpad.takeCalls()).noneMatch(Call::writes);
  }

  @Test
  void aBotOutsideTheTeamIsToldToJoinIt() {
    assertThat(forge.check()).contains("~lander", "~devs/widget/+git/widget");
    widget.devs.remove(launchpad.bot());
    now = now.plusSeconds(61);

    assertFault(PERMANENT, forge::check).contains(StatusWriter.TEAM_ADVICE);
    assertFault(PERMANENT, () -> forge.conclude(change, Status.MERGED, LANDED))
        .contains("401", StatusWriter.TEAM_ADVICE);
    assertFault(PERMANENT, forge("[lp:widget:stabel]")::check)
        .contains("no branch refs/heads/stabel");
  }

  @Test
  void aPermanent500IsNotRepeated() {
    widget.devs.remove(launchpad.bot());
    FakeProposal own = widget.fork.propose("fix", widget.trunk, launchpad.bot()).approve(widget.bo);
    Change judged = read(own).change();

    assertFault(PERMANENT, () -> forge.conclude(judged, Status.REJECTED, null))
        .contains("UserNotBranchReviewer", "OOPS-1a2b3c", StatusWriter.TEAM_ADVICE);
    assertThat(launchpad.takeCalls()).filteredOn(Call::writes).hasSize(1);
  }

  @Test
  void anUnexplained500IsWorthAnotherTryLater() {
    launchpad.faults().fail(500, 1, Call::writes);

    assertFault(TRANSIENT, () -> forge.conclude(change, Status.MERGED, LANDED))
        .contains("OOPS-1a2b3c");
  }

  @Test
  void aLandersApprovalNamesTheTipAndTheLander() {
    String old = change.revision();
    String tip = widget.forkGit.commit("fix").file("more", "work").push();
    Person lander = Person.of("Cy", "cy");

    assertFault(PERMANENT, () -> forge.approve("fix", old, lander)).endsWith("which is at " + tip);
    Proposal approved = forge.approve("fix", tip.substring(0, 7), lander);

    assertThat(approved.change().revision()).isEqualTo(tip);
    assertThat(forge.comments(approved))
        .containsExactly("Approved at " + tip + " on behalf of cy.");
  }

  @Test
  void asksForANewDiff() {
    forge.refreshDiff(read(fix));

    assertThat(fix.diffUpdates()).isOne();
  }
}
