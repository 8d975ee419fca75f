package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.simulator.Branch.Trait;
import org.junit.jupiter.api.Test;

/** Try, cancel, retry, pause and resume. */
class CommandsTest extends Story {
  @Test
  void tryNeverLandsEvenIfApprovedMeanwhile() {
    tell(new Input.Try(project.candidate(project.propose("a")), "ada"));
    land("a", 0);

    finish("try a");

    assertThat(events(Event.Type.TRIED)).extracting(Event::passed).containsExactly(true);
    assertThat(project.landed()).isEmpty();
    assertThat(running()).containsExactly("a");
  }

  @Test
  void failedTryRejectsNothing() {
    tell(new Input.Try(project.candidate(project.propose("a").that(Trait.FAILS)), "ada"));

    drain();

    assertThat(events).extracting(Event::type).containsExactly(Event.Type.TRIED);
    assertThat(events.get(0).passed()).isFalse();
    assertThat(events.get(0).comment()).startsWith("A try build did not pass");
  }

  @Test
  void cancelStopsATry() {
    tell(new Input.Try(project.candidate(project.propose("a")), "ada"));

    tell(new Input.Cancel("a", "grace"));

    assertThat(running()).isEmpty();
    assertThat(events).extracting(Event::summary).containsExactly("try build cancelled by grace");
  }

  @Test
  void cancelledProposalStaysOutUntilRetried() {
    configure(1, 3);
    approveAll("a b c");
    poll();

    tell(new Input.Cancel("b", "grace"));
    assertThat(running()).containsExactly("a", "a c");
    poll();
    drain();
    assertThat(project.landed()).containsExactly("a", "c");

    tell(new Input.Approved(project.candidate(branch("b")), null, "grace"));
    drain();
    assertThat(project.landed()).containsExactly("a", "c", "b");
  }

  @Test
  void cancelDuringThePushTellsTheTruth() {
    pushesWait = true;
    approve("a");
    poll();
    finish("a");

    tell(new Input.Cancel("a", "grace"));
    drain();

    assertThat(events(Event.Type.LANDED)).hasSize(1);
    assertThat(events(Event.Type.CANCELLED)).isEmpty();
  }

  @Test
  void cancelHoldsIfThePushFails() {
    pushesWait = true;
    approve("a");
    poll();
    finish("a");

    tell(new Input.Cancel("a", "grace"));
    project.pushByHand(false);
    drain();

    assertThat(project.landed()).isEmpty();
    assertThat(events(Event.Type.CANCELLED)).hasSize(1);
  }

  @Test
  void retryBuildsARejectedCommitAgain() {
    approve("a").that(Trait.FAILS_ONCE);
    poll();
    drain();

    land("a", 0);
    drain();

    assertThat(rejected()).containsExactly("a");
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void pauseStopsBuildsAndJudgesNobodyOnThem() {
    approve("a").that(Trait.FAILS_ONCE);
    poll();
    var stopped = job("a");

    tell(new Input.Pause("grace", "release day"));
    finish(stopped);
    poll();
    assertThat(running()).isEmpty();
    assertThat(why("a")).isEqualTo("paused by grace: release day");

    tell(new Input.Resume("grace"));
    drain();
    assertThat(project.landed()).containsExactly("a");
  }
}
