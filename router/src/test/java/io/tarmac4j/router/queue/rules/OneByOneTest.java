package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The defaults, and what a queue remembers of each approval. */
class OneByOneTest extends Story {
  @Test
  void eachProposalIsBuiltAloneInOrderOfApproval() {
    project.propose("c");
    approveAll("a b c");
    branch("b").that(Trait.FAILS);

    poll();
    assertThat(running()).containsExactly("a");
    assertThat(why("c")).isEqualTo("waits its turn, behind 2");
    drain();

    assertThat(built).containsExactly("a", "b", "c");
    assertThat(project.landed()).containsExactly("a", "c");
    assertThat(rejected()).containsExactly("b");
    assertThat(comments()).containsExactly("Its output");
    assertThat(events(Event.Type.DRAINED)).extracting(Event::count).containsExactly(2);
  }

  @Test
  void byDefaultTheNextBuildWaitsForThePush() {
    pushesWait = true;
    approveAll("a b");
    poll();

    finish("a");

    assertThat(running()).containsExactly("push a");
  }

  @Test
  void withParallelBuildsTheNextStartsWhileThePushIsUnderWay() {
    configure(1, 2);
    pushesWait = true;
    approveAll("a b");
    poll();

    finish("a");

    assertThat(running()).containsExactlyInAnyOrder("push a", "a b");
    assertThat(why("a")).isEqualTo("landing");
  }

  @Test
  void verdictsHoldWhileTheForgeStillSaysApproved() {
    notifierIsDown = true;
    approve("good");
    approve("bad").that(Trait.FAILS);
    poll();
    drain();

    pass(Duration.ofDays(30));
    poll();
    assertThat(built).containsExactly("good", "bad");

    approve("bad").noLonger(Trait.FAILS);
    poll();
    drain();
    assertThat(project.landed()).containsExactly("good", "bad");
  }

  @Test
  void slowPollNeitherQueuesWhatLandedNorDropsWhatItMissed() {
    approve("old");
    poll();
    var slow = new Input.Polled(rig.now, project.approved());
    drain();
    land("new", 0);

    tell(slow);

    assertThat(running()).containsExactly("new");
    assertThat(events(Event.Type.QUEUED)).hasSize(2);
  }

  @Test
  void approvalWithdrawnDuringTheBuildLandsNothing() {
    approve("a");
    poll();

    branch("a").set(Status.NEEDS_REVIEW);
    drain();

    assertThat(project.landed()).isEmpty();
    assertThat(events(Event.Type.CANCELLED)).extracting(Event::proposal).containsExactly("a");
    assertThat(rejected()).isEmpty();
  }

  @Test
  void approvingAnotherCommitStopsTheBuildOfTheFirst() {
    approve("a");
    poll();
    var first = job("a");

    branch("a").amend(rig.now);
    poll();
    finish(first);
    assertThat(project.landed()).isEmpty();

    drain();
    assertThat(events(Event.Type.LANDED))
        .extracting(Event::change)
        .containsExactly(branch("a").change());
  }

  @Test
  void pushByHandOnlyCausesAnotherBuild() {
    approve("a");
    poll();

    project.pushByHand(false);
    drain();

    assertThat(built).containsExactly("a", "a");
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void proposalMergedByHandIsMarkedMergedButNotCounted() {
    approve("a");
    poll();

    project.mergeByHand(branch("a"));
    drain();

    assertThat(branch("a").status()).isEqualTo(Status.MERGED);
    assertThat(events(Event.Type.DRAINED)).extracting(Event::count).containsExactly(0);
  }

  @Test
  void approvingALandedCommitAgainAnnouncesNothing() {
    approve("a");
    poll();
    drain();

    land("a", 0);
    drain();

    assertThat(branch("a").status()).isEqualTo(Status.MERGED);
    assertThat(events(Event.Type.LANDED))
        .extracting(event -> event.landing().byBot())
        .containsExactly(true, false);
  }

  @Test
  void proposalWaitsForItsCommitMessage() {
    approve("a").that(Trait.NO_MESSAGE);
    poll();
    assertThat(why("a")).isEqualTo("waits for a commit message");
    assertThat(built).isEmpty();

    branch("a").noLonger(Trait.NO_MESSAGE);
    poll();
    drain();
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void skipIsTriedAgainAfterEverLongerWaits() {
    approve("a").that(Trait.BREAKS_SETUP);
    poll();
    drain();
    assertThat(why("a")).isEqualTo("skipped: setup_command failed; tried again in 1 min");

    pass(Duration.ofMinutes(1));
    branch("a").noLonger(Trait.BREAKS_SETUP);
    drain();
    assertThat(why("a")).endsWith("tried again in 2 min");

    pass(Duration.ofMinutes(2));
    drain();
    assertThat(project.landed()).containsExactly("a");
    assertThat(events(Event.Type.SKIPPED)).isNotEmpty().allMatch(it -> it.comment() != null);
  }

  @Test
  void idleTickChangesNothing() {
    approveAll("a b");
    poll();
    pass(Duration.ofSeconds(1));
    var before = rig.state;

    pass(Duration.ofSeconds(1));

    assertThat(rig.state).isEqualTo(before);
  }
}
