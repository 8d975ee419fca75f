package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Freeze;
import io.tarmac4j.model.messages.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pauses with a priority, freezes, and approvals that must land alone. */
class PausesTest extends Story {
  @Test
  void aPauseLetsItsPriorityThrough() {
    land("low", 4);
    tell(new Input.Pause("grace", "release", 5));
    land("urgent", 5);
    drain();
    assertThat(project.landed()).containsExactly("urgent");
    assertThat(why("low")).isEqualTo("paused by grace: release (priority 5 or more still lands)");
    tell(new Input.Resume("grace"));
    drain();
    assertThat(project.landed()).containsExactly("urgent", "low");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1})
  void aPriorityBelowOneLetsNothingThrough(int priority) {
    tell(new Input.Pause("grace", null, 5));
    tell(new Input.Pause("grace", null, priority));
    land("urgent", 9);
    assertThat(running()).isEmpty();
  }

  @Test
  void aFreezeStopsABuildOutlastsARestartAndAResumeAndEndsByItself() {
    freezeFromFriday(0);
    land("a", 9);
    pass(Duration.ofMinutes(2));
    tell(new Input.ServiceStarted());
    tell(new Input.Resume("grace"));
    pass(Duration.ofHours(62));
    assertThat(running()).isEmpty();
    assertThat(why("a")).isEqualTo("frozen until Mon 08:00 Europe/Berlin");
    pass(Duration.ofHours(1));
    drain();
    assertThat(project.landed()).containsExactly("a");
    assertThat(events(Event.Type.PAUSED)).hasSize(1);
    assertThat(events(Event.Type.RESUMED)).hasSize(1);
  }

  @Test
  void theStricterOfAFreezeAndAPauseHoldsAndANewConfigEndsAFreeze() {
    freezeFromFriday(5);
    pass(Duration.ofMinutes(2));
    tell(new Input.Pause("grace", null, 2));
    land("low", 3);
    land("urgent", 5);
    drain();
    assertThat(project.landed()).containsExactly("urgent");
    configure(1, 1);
    tell(new Input.ServiceStarted());
    drain();
    assertThat(project.landed()).containsExactly("urgent", "low");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void anApprovalWithAloneSharesNoBuild(int parallelBuilds) {
    configure(AUTO, parallelBuilds);
    approveAll("a b c d e");
    tell(new Input.Polled(rig.now, project.approved(), Map.of(), Set.of("c")));
    while (!running().contains("c")) {
      finish(rig.jobs.get(0));
    }
    land("urgent", 9);
    drain();
    assertThat(project.landed()).hasSize(6);
    assertThat(built).filteredOn(build -> build.contains("c")).containsOnly("c");
  }

  @Test
  void askingForAloneTakesAnApprovalOutOfItsBatch() {
    configure(AUTO, 4);
    approveAll("a b c");
    poll();
    tell(new Input.Approved(project.candidate(branch("a")), null, "grace", true));
    assertThat(running()).filteredOn(build -> build.contains("a")).isSubsetOf("a");
    drain();
    assertThat(project.landed()).containsExactlyInAnyOrder("a", "b", "c");
  }

  /** A minute before a weekend on which summer time begins. */
  private void freezeFromFriday(int priority) {
    rig.now = Instant.parse("2027-03-26T14:59:00Z");
    var freeze = new FreezePolicy(Freeze.parse("Fri 16:00 - Mon 08:00 Europe/Berlin"), priority);
    configure(
        new Policy(
            1, 1, 0, false, Duration.ofHours(4), StopCondition.NEVER, null, CiPolicy.NONE, freeze));
  }
}
