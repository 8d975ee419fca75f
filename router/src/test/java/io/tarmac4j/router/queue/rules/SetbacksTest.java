package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class SetbacksTest extends Story {
  @Test
  void aDroppedPassIsExplained() {
    hedge(0);
    finish("b");
    assertThat(project.landed()).isEmpty();
    var first = job("a");
    pushesWait = true;
    finish(first);
    var push = job("push a");
    var step = rig.tell(new Input.Finished(push.job().id(), push.end(), Duration.ZERO));
    String reason =
        "a build of it passed and was dropped, because proposals that it did not include landed first";
    assertThat(step.notes()).containsExactly("b: " + reason);
    assertThat(why("b")).endsWith(reason);
  }

  @Test
  void aMoreUrgentPassIsNotDroppedForAnOlderBuild() {
    hedge(5);
    finish("b");
    assertThat(project.landed()).containsExactly("b");
  }

  @Test
  void anOlderPassWaitsForTheMoreUrgentBuildThatItWouldVoid() {
    hedge(5);
    finish("a");
    assertThat(project.landed()).isEmpty();
    drain();
    assertThat(project.landed()).containsExactlyInAnyOrder("a", "b");
  }

  @Test
  void aConflictWithALessUrgentProposalDoesNotRestartItsOwnBuild() {
    failOften();
    land("a", 0);
    approve("b").conflictsWith(branch("a"));
    land("b", 5);
    var own = job("b");

    finish("a b");

    assertThat(rig.jobs).contains(own);
    drain();
    assertThat(project.landed()).containsExactly("b");
    assertThat(rejected()).endsWith("a");
  }

  /** Builds b both with and without a, on a target where many changes fail. */
  private void hedge(int priority) {
    failOften();
    land("a", 0);
    land("b", priority);
    assertThat(running()).contains("a", "a b", "b");
  }

  private void failOften() {
    configure(1, 4);
    for (int bad = 0; bad < 8; bad++) {
      approve("bad" + bad).that(Trait.FAILS);
      poll();
      drain();
    }
  }
}
