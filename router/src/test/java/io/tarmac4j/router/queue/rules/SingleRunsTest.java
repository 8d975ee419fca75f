package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** {@code tarmac merge}, which must end. */
class SingleRunsTest extends Story {
  private static final StopCondition ALL = StopCondition.WHEN_DRAINED;

  @Test
  void oneStopsAfterTheFirstLandingWhateverTheBatchSize() {
    approveAll("bad a b");
    branch("bad").that(Trait.FAILS);

    run(new StopCondition(true, true, null));
    assertThat(built).containsExactly("bad", "a");

    run(new StopCondition(true, true, null));
    assertThat(project.landed()).containsExactly("a", "b");
  }

  @Test
  void namedProposalIsTheOnlyOneBuilt() {
    approveAll("a b c");

    run(new StopCondition(true, false, "b"));

    assertThat(built).containsExactly("b");
    assertThat(why("a")).isEqualTo("not asked for in this run");
  }

  @Test
  void skipIsTriedOncePerRun() {
    approve("a").that(Trait.BREAKS_SETUP);

    run(ALL);
    pass(Duration.ofDays(1));
    assertThat(built).containsExactly("a");

    branch("a").noLonger(Trait.BREAKS_SETUP);
    run(ALL);
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void outageEndsTheRunAfterAFewTries() {
    project.setDown(true);
    approve("a");

    run(ALL);

    assertThat(built).hasSize(4);
    assertThat(rig.view().outage()).isTrue();
  }

  @Test
  void nextRunFinishesAPushThatWasCutOff() {
    pushesWait = true;
    approveAll("a");
    poll();
    finish("a");
    job("push a").end();

    run(ALL);

    assertThat(built).containsExactly("a");
    assertThat(events(Event.Type.LANDED)).hasSize(1);
    assertThat(events(Event.Type.DRAINED)).extracting(Event::count).containsExactly(1);
  }

  @Test
  void proposalHeldByARunIsReleasedWhenTheServiceStartsOnAFixedTrunk() {
    holdAInARun();
    project.pushByHand(false);
    configure(Policies.of(1, 1, 0, true, StopCondition.NEVER));

    tell(new Input.ServiceStarted());
    drain();

    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void resumeVerifiesARedTrunkAgainEvenIfTheQueueWasNotPaused() {
    holdAInARun();
    project.pushByHand(false);

    tell(new Input.Resume("ada"));
    drain();

    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void runDoesNotKeepVerifyingARedTrunk() {
    holdAInARun();

    pass(Duration.ofDays(1));

    assertThat(built).containsExactly("a", "trunk");
    assertThat(rig.view().drained()).isTrue();
  }

  private void holdAInARun() {
    project.pushByHand(true);
    approve("a");
    run(Policies.of(1, 1, 0, true, ALL));
    assertThat(why("a")).isEqualTo("held, since trunk fails too");
  }

  private void run(StopCondition stop) {
    run(Policies.of(AUTO, 4, 0, false, stop));
  }

  private void run(Policy policy) {
    configure(policy);
    rig.jobs.clear();
    tell(new Input.RunStarted());
    poll();
    for (int round = 0; round < 10 && !rig.view().drained(); round++) {
      pass(Duration.ofSeconds(10));
      drain();
    }
    assertThat(rig.view().drained()).isTrue();
  }
}
