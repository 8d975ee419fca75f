package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code verify_retries} and {@code hold_when_trunk_fails}. */
class SecondChancesTest extends Story {
  @Test
  void passOnARerunIsRecordedAsFlaky() {
    configure(Policies.of(1, 1, 1, false, StopCondition.NEVER));
    approve("a").that(Trait.FAILS_ONCE);
    poll();

    finish("a");
    assertThat(why("a")).isEqualTo("building alone: failed; rerun 1 of 1");
    drain();

    assertThat(events(Event.Type.LANDED))
        .extracting(Event::summary)
        .containsExactly("flaky: it failed, then passed on a rerun");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "8, 4"})
  void rejectionComesAfterTheLastRerun(int batchSize, int parallelBuilds) {
    configure(Policies.of(batchSize, parallelBuilds, 2, false, StopCondition.NEVER));
    approve("a").that(Trait.FAILS);

    poll();
    drain();

    assertThat(built).containsExactly("a", "a", "a");
    assertThat(rejected()).containsExactly("a");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 4", "8, 1", "8, 4"})
  void redTrunkRejectsNobodyAndLetsTheMendLand(int batchSize, int parallelBuilds) {
    configure(Policies.of(batchSize, parallelBuilds, 0, true, StopCondition.NEVER));
    project.pushByHand(true);
    approveAll("a b");
    poll();
    drain();
    assertThat(why("a")).isEqualTo("held, since trunk fails too");
    assertThat(rig.view().trouble()).isEqualTo("trunk is red: verify_command failed");

    approve("mend").that(Trait.MENDS_TRUNK);
    poll();
    drain();

    assertThat(project.landed()).containsExactly("mend", "a", "b");
    assertThat(rejected()).isEmpty();
    assertThat(events(Event.Type.HELD)).extracting(Event::proposal).containsExactly("a", "b");
    assertThat(rig.view().trouble()).isNull();
  }

  @Test
  void trunkMendedByHandIsNoticed() {
    configure(Policies.of(1, 1, 0, true, StopCondition.NEVER));
    project.pushByHand(true);
    approve("a");
    poll();
    drain();
    pass(Duration.ofSeconds(30));
    drain();

    project.pushByHand(false);
    pass(Duration.ofMinutes(1));
    drain();

    assertThat(built).containsExactly("a", "trunk", "trunk", "trunk", "a");
    assertThat(project.landed()).containsExactly("a");
    assertThat(comments()).hasSize(1);
  }

  @Test
  void trunkIsVerifiedOnlyWhileNotKnownToPass() {
    configure(Policies.of(1, 1, 0, true, StopCondition.NEVER));
    approveAll("bad1 bad2 good bad3");
    List.of("bad1", "bad2", "bad3").forEach(name -> branch(name).that(Trait.FAILS));

    poll();
    drain();

    assertThat(built).containsExactly("bad1", "trunk", "bad2", "good", "bad3");
    assertThat(rejected()).containsExactly("bad1", "bad2", "bad3");
  }

  @Test
  void withoutTheSettingARedTrunkRejects() {
    project.pushByHand(true);
    approve("a");

    poll();
    drain();

    assertThat(rejected()).containsExactly("a");
  }
}
