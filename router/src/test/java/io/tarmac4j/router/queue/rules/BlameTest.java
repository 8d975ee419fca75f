package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How blame is narrowed down in batches and stacks. */
class BlameTest extends Story {
  @Test
  void suspectsAreSearchedInParallel() {
    configure(AUTO, 4);
    rig.slots = 1;
    approveAll("a b c d e f");
    branch("d").that(Trait.FAILS);
    poll();
    rig.slots = 4;

    finish("a b c d e f");
    assertThat(running()).hasSize(4);
    drain();

    assertThat(project.landed()).containsExactlyInAnyOrder("a", "b", "c", "e", "f");
    assertThat(rejected()).containsExactly("d");
  }

  @Test
  void innocentProposalsLandInTheRoundThatSearchesTheSuspects() {
    configure(AUTO, 4);
    rig.slots = 1;
    approveAll("a b");
    branch("a").that(Trait.FAILS);
    branch("b").that(Trait.FAILS);
    poll();
    approveAll("x y");
    poll();
    rig.slots = 4;
    finish("a b");

    List.copyOf(rig.jobs).forEach(this::finish);

    assertThat(project.landed()).containsExactly("x", "y");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 4", "8, 1", "8, 4"})
  void ofTwoThatFailOnlyTogetherTheFirstLands(int batchSize, int parallelBuilds) {
    configure(batchSize, parallelBuilds);
    approveAll("a b c");
    branch("a").failsWith(branch("b"));

    poll();
    drain();

    assertThat(project.landed()).containsExactly("a", "c");
    assertThat(rejected()).containsExactly("b");
  }

  @Test
  void conflictWithAnUnlandedProposalIsAWait() {
    configure(1, 2);
    approve("a").that(Trait.FAILS);
    approve("b").conflictsWith(branch("a"));
    poll();

    finish("a b");
    assertThat(why("b")).startsWith("clashes with a proposal that has not landed");
    drain();

    assertThat(rejected()).containsExactly("a");
    assertThat(project.landed()).containsExactly("b");
  }

  @Test
  void conflictIsARejectionOnceTheOtherHasLanded() {
    configure(AUTO, 1);
    approveAll("a b c");
    branch("b").conflictsWith(branch("a"));

    poll();
    drain();

    assertThat(project.landed()).containsExactly("a", "c");
    assertThat(events(Event.Type.REJECTED)).extracting(Event::summary).containsExactly("conflict");
  }

  @Test
  void gateRejectsFromInsideABatchWithNoSearch() {
    configure(AUTO, 1);
    approveAll("a b c");
    branch("b").that(Trait.OUTVOTED);

    poll();
    drain();

    assertThat(built).containsExactly("a b c", "a c");
    assertThat(rejected()).containsExactly("b");
  }

  @Test
  void skipInsideABatchIsNarrowedDown() {
    configure(AUTO, 1);
    approveAll("a b c d e f");
    branch("c").that(Trait.BREAKS_SETUP);

    poll();
    drain();

    assertThat(project.landed()).containsExactlyInAnyOrder("a", "b", "d", "e", "f");
    assertThat(events(Event.Type.SKIPPED)).extracting(Event::proposal).containsExactly("c");
    assertThat(rejected()).isEmpty();
  }

  @Test
  void failedBuildIsNotRepeatedBecauseAPartOfItWasMergedByHand() {
    configure(1, 4);
    approveAll("slow merged bad");
    branch("bad").that(Trait.FAILS);
    project.mergeByHand(branch("merged"));
    poll();

    finish("slow merged bad");
    assertThat(running()).doesNotContain("slow merged bad");
    drain();

    assertThat(branch("merged").status()).isEqualTo(Status.MERGED);
    assertThat(rejected()).containsExactly("bad");
  }

  @Test
  void failureStillCountsAfterALaterProposalHasOvertakenIt() {
    IntStream.range(0, 30).forEach(i -> approve("bad" + i).that(Trait.FAILS));
    approve("good");
    poll();
    drain();
    configure(1, 2);
    land("later", 0);
    project.propose("urgent").that(Trait.FAILS);
    land("urgent", 1);
    assertThat(running()).containsExactly("later", "urgent");

    finish("later");
    finish("urgent");

    assertThat(project.landed()).endsWith("later");
    assertThat(rejected()).endsWith("urgent");
    assertThat(running()).isEmpty();
  }

  @Test
  void withARetryAFlakyBatchRejectsNobody() {
    configure(Policies.of(AUTO, 1, 1, false, StopCondition.NEVER));
    approveAll("a b c d");
    branch("d").that(Trait.FAILS_ONCE);

    poll();
    drain();

    assertThat(rejected()).isEmpty();
    assertThat(project.landed()).hasSize(4);
  }
}
