package io.tarmac4j.router.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Event;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Wire;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Batches, stacks, and how blame is narrowed down in them. */
class BatchesTest extends Story {
  @Test
  void goodProposalsShareOneBuild() {
    configure(AUTO, 1);
    approveAll("a b c d e");

    poll();
    drain();

    assertThat(built).containsExactly("a b c d e");
    assertThat(events(Event.Type.LANDED))
        .extracting(Event::proposal)
        .containsExactly("a", "b", "c", "d", "e");
  }

  @Test
  void batchSizeIsAnUpperBound() {
    configure(2, 1);
    approveAll("a b c d e");

    poll();
    drain();

    assertThat(built).containsExactly("a b", "c d", "e");
  }

  @Test
  void batchesShrinkOnTargetWhereMuchFails() {
    configure(AUTO, 1);
    IntStream.range(0, 10).forEach(i -> approve("bad" + i).that(Trait.FAILS));
    poll();
    int atFirst = rig.jobs.get(0).changes().size();
    drain();

    approveAll("a b c d e f g h i j");
    poll();

    assertThat(atFirst).isGreaterThan(6);
    assertThat(rig.jobs.get(0).changes()).hasSizeLessThan(4);
  }

  @Test
  void buildsStackOnThoseThatAreRunning() {
    configure(1, 4);
    approveAll("a b c d e f");

    poll();
    assertThat(running()).containsExactly("a", "a b", "a b c", "a b c d");
    assertThat(rig.view().builds().get(2).beneath()).containsExactly("a", "b");
    finish("a");

    assertThat(project.landed()).containsExactly("a");
    assertThat(running()).containsExactly("a b", "a b c", "a b c d", "a b c d e");
  }

  @Test
  void slotsStayFullWhileAPushIsSlow() {
    configure(1, 4);
    pushesWait = true;
    approveAll("a b c d e f");
    poll();

    finish("a");
    finish("a b");

    assertThat(running()).containsExactly("a b c", "a b c d", "push a", "a b c d e", "a b c d e f");
    assertThat(why("b")).isEqualTo("passed; waits for the builds ahead of it");
  }

  @Test
  void fourSlotsStayFullFromFirstToLast() {
    configure(1, 4);
    IntStream.range(0, 40).forEach(i -> approve("p" + i));

    poll();
    for (int left = 40; left > 0; left--) {
      assertThat(running()).hasSize(Math.min(4, left));
      finish(rig.jobs.get(0));
    }

    assertThat(project.landed()).hasSize(40);
    assertThat(built).hasSize(40);
  }

  @Test
  void noMoreBuildsRunThanMergersHaveSlots() {
    configure(1, 8);
    rig.slots = 2;
    approveAll("a b c d");

    poll();
    assertThat(running()).hasSize(2);

    rig.slots = 3;
    pass(Duration.ofSeconds(1));
    assertThat(running()).hasSize(3);
  }

  @Test
  void passAtTheTopLandsAllBeneathIt() {
    configure(1, 3);
    approveAll("a b c");
    poll();

    finish("a b c");

    assertThat(project.landed()).containsExactly("a", "b", "c");
    assertThat(running()).isEmpty();
  }

  @Test
  void doomedBuildsAreCancelledAtOnce() {
    configure(1, 4);
    approveAll("a b c d");
    branch("b").that(Trait.FAILS);
    poll();

    finish("a b");

    assertThat(running()).contains("a", "a c").doesNotContain("a b c", "a b c d");
    assertThat(rejected()).isEmpty();
    finish("a");
    assertThat(rejected()).containsExactly("b");
  }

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
  void storedStateDoesNotGrowWithWhatHasLanded() {
    configure(AUTO, 2);
    var sizes = new int[6];
    for (int day = 0; day < sizes.length; day++) {
      for (int i = 100; i < 160; i++) {
        approve("p" + day + i);
      }
      branch("p" + day + 130).that(Trait.FAILS);
      poll();
      drain();
      pass(Duration.ofDays(1));
      poll();
      sizes[day] = Wire.write(rig.state).length();
    }

    assertThat(project.landed()).hasSize(6 * 59);
    assertThat(sizes[5]).isLessThan(sizes[0] + 1000).isLessThan(16 * 1024);
  }

  @Test
  void youngBuildIsRestartedToTakeInANewcomer() {
    configure(AUTO, 1);
    land("first", 0);
    rig.end(job("first"), job("first").end(), Duration.ofMinutes(10));
    land("a", 0);

    pass(Duration.ofMinutes(1));
    land("b", 0);
    assertThat(running()).containsExactly("a b");

    pass(Duration.ofMinutes(7));
    land("c", 0);
    assertThat(running()).containsExactly("a b");
  }

  @Test
  void withARetryAFlakyBatchRejectsNobody() {
    configure(new Policy(AUTO, 1, 1, false, Policy.Run.SERVICE));
    approveAll("a b c d");
    branch("d").that(Trait.FAILS_ONCE);

    poll();
    drain();

    assertThat(rejected()).isEmpty();
    assertThat(project.landed()).hasSize(4);
  }
}
