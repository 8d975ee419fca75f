package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.router.simulator.Branch.Trait;
import io.tarmac4j.router.simulator.Work;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Named checks. A job is named by its check and proposals, as in "docs a b". */
class LanesTest extends Story {
  @BeforeEach
  void defineChecks() {
    project.checks.define(List.of("docs", "server"));
    configure(1, 4);
  }

  @Test
  void anUnrelatedProposalLandsPastARunningCheckWhichThenLandsItsOwn() {
    queue("a", "server");
    var slow = job("a");
    queue("b", "docs");
    assertThat(checks()).containsExactly("server a", "docs b");
    end("docs b");
    assertThat(project.landed()).containsExactly("b");
    assertThat(why("a"))
        .isEqualTo(
            "building: server is running; overtaken by a proposal that shares no check with it, at no cost to it");
    assertThat(rig.jobs).containsExactly(slow);
    finish(slow);
    assertThat(project.landed()).containsExactly("b", "a");
  }

  @Test
  void theChecksOfOneProposalRunSideBySideAndAllMustPass() {
    queue("a", "docs", "server");
    assertThat(checks()).containsExactlyInAnyOrder("docs a", "server a");
    end("docs a");
    assertThat(project.landed()).isEmpty();
    assertThat(why("a")).isEqualTo("building: docs passed, server is running");
    end("server a");
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void aFailureRejectsAtOnceAndRestartsOnlyItsOwnLane() {
    queue("a", "docs");
    var unrelated = job("a");
    approve("b").that(Trait.FAILS);
    queue("b", "server");
    queue("c", "server");
    end("server b");
    assertThat(rejected()).containsExactly("b");
    assertThat(checks()).containsExactly("docs a", "server c");
    assertThat(rig.jobs).contains(unrelated);
  }

  @Test
  void aPassIsKeptWhenAnotherCheckOfTheProposalIsRerun() {
    configure(Policies.of(1, 2, 1, false, StopCondition.NEVER));
    queue("a", "docs", "server");
    end("docs a");
    var server = job("a");
    server.begin(true);
    finish(server);
    assertThat(checks()).containsExactly("server a");
    drain();
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void aCheckDoesNotRunAgainOnInputsThatPassed() {
    queue("a", "docs", "server");
    end("docs a");
    tell(new Input.Cancel("a", "grace"));
    queue("a", "docs", "server");
    assertThat(rig.jobs).flatExtracting(Work::ran).singleElement().asString().startsWith("server:");
  }

  @Test
  void aProposalWaitsForItsPrerequisiteInAnotherLane() {
    queue("a", "server");
    approve("b").after(branch("a"));
    queue("b", "docs");
    end("docs a b");
    assertThat(project.landed()).isEmpty();
    end("server a");
    assertThat(project.landed()).containsExactly("a", "b");
  }

  @Test
  void aRedCheckHoldsOnlyTheProposalsThatTouchIt() {
    configure(Policies.of(1, 4, 0, true, StopCondition.NEVER));
    project.pushByHand(true);
    queue("a", "docs");
    queue("b", "server");
    drain();
    assertThat(project.landed()).containsExactly("b");
    assertThat(why("a")).startsWith("held");
    project.pushByHand(false);
    pass(Duration.ofMinutes(1));
    drain();
    assertThat(project.landed()).containsExactly("b", "a");
  }

  @Test
  void aProposalDoesNotWaitForAnotherCheckOfOneThatIsBatchedBehindIt() {
    configure(4, 3);
    approve("a").touching("server");
    approve("b").touching("docs");
    approve("c").touching("server", "docs");
    poll();
    endSurveys();

    end("docs c b");
    end("docs b");

    assertThat(project.landed()).containsExactly("b");
    end("server a c");
    assertThat(project.landed()).containsExactly("b", "a", "c");
  }

  @Test
  void theDefaultsKeepTheOrder() {
    configure(1, 1);
    approve("a").touching("server", "docs");
    approve("b").touching("docs");
    approve("c").touching("server");
    approve("d").touching("docs");
    poll();
    drain();
    assertThat(project.landed()).containsExactly("a", "b", "c", "d");
  }

  private void queue(String name, String... checks) {
    approve(name).touching(checks);
    tell(new Input.Approved(project.candidate(branch(name)), 0, "grace"));
    endSurveys();
  }

  private void end(String check) {
    assertThat(checks()).contains(check);
    finish(rig.jobs.get(checks().indexOf(check)));
    endSurveys();
  }

  private void endSurveys() {
    rig.jobs.stream()
        .filter(it -> it.request() != null && it.request().check() == null)
        .findFirst()
        .ifPresent(
            survey -> {
              finish(survey);
              endSurveys();
            });
  }

  private List<String> checks() {
    return rig.jobs.stream()
        .map(it -> it.request().check() + " " + String.join(" ", it.proposals()))
        .toList();
  }
}
