package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which batches and stacks are built. */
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
      // The latest failed runs are kept up to a fixed number, which six days do not reach.
      var failedRuns = rig.state.stats().flakes().failed();
      sizes[day] = Json.write(rig.state).length() - Json.write(failedRuns).length();
    }

    assertThat(project.landed()).hasSize(6 * 59);
    assertThat(sizes[5]).isLessThan(sizes[0] + 1000);
    assertThat(Json.write(rig.state)).hasSizeLessThan(16 * 1024);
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
}
