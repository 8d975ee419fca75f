package io.tarmac4j.router.queue.rules;

import static io.tarmac4j.model.CommitCheck.State.CANCELLED;
import static io.tarmac4j.model.CommitCheck.State.FAILURE;
import static io.tarmac4j.model.CommitCheck.State.PENDING;
import static io.tarmac4j.model.CommitCheck.State.SUCCESS;
import static io.tarmac4j.router.queue.rules.SimulatedCi.check;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CiRulesTest extends Story {
  private final SimulatedCi ci = new SimulatedCi(rig);

  @BeforeEach
  void oneSlot() {
    rig.slots = 1;
    pushesWait = true;
    withCi(1, 1, false, StopCondition.NEVER);
  }

  @Test
  void aWaitingBuildHoldsNoSlotAndOutlivesEveryMerger() {
    withCi(1, 3, false, StopCondition.NEVER);
    start("a b c d");
    assertThat(ci.waiting()).hasSize(3);
    assertThat(why("a")).isEqualTo("waits for the CI: test (missing)");

    List<String> waiting = ci.waiting();
    rig.slots = 0;
    pass(Duration.ofHours(5));
    pass(Duration.ofMinutes(5));
    assertThat(ci.waiting()).isEqualTo(waiting);
    assertThat(events(Event.Type.STALLED)).isEmpty();

    rig.slots = 1;
    answerAll();
    assertThat(project.landed()).containsExactly("a", "b", "c", "d");
  }

  @Test
  void onlySuccessOfEveryRequiredCheckPasses() {
    start("a");
    read(check("lint/c", SUCCESS), check("tarmac", FAILURE), check("docs", FAILURE));
    read(check("test", CANCELLED));
    read(check("test", SUCCESS), check("lint/c", PENDING));
    assertThat(why("a")).isEqualTo("waits for the CI: lint/c (pending)");
    assertThat(rig.view().builds().get(0).checks())
        .containsExactly(check("test", SUCCESS), check("lint/c", PENDING));

    read(check("test", SUCCESS), check("lint/c", SUCCESS), check("docs", FAILURE));
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void aFailureRejectsAtOnceWithTheNameAndLink() {
    start("a");
    read(check("test", PENDING), check("lint/c", FAILURE));
    assertThat(rejected()).containsExactly("a");
    assertThat(comments())
        .singleElement()
        .asString()
        .contains("lint/c (failure) https://ci.example.org/lint/c");
  }

  @Test
  void aFailedBatchIsNarrowedDown() {
    withCi(AUTO, 4, false, StopCondition.NEVER);
    approveAll("a b c d e f");
    branch("c").that(Trait.FAILS);
    poll();
    answerAll();
    assertThat(rejected()).containsExactly("c");
    assertThat(project.landed()).containsExactlyInAnyOrder("a", "b", "d", "e", "f");
  }

  @Test
  void aStackedFailureRejectsWithoutAnotherBuildOnceItsBaseHasLanded() {
    withCi(1, 2, false, StopCondition.NEVER);
    approve("a");
    approve("b").that(Trait.FAILS);
    poll();
    answerAll();
    assertThat(rejected()).containsExactly("b");
    assertThat(built).containsExactly("a", "a b");
  }

  @Test
  void aFailureAfterAPushByHandBlamesNobody() {
    start("a");
    project.pushByHand(false);
    read(check("test", FAILURE));
    assertThat(rejected()).isEmpty();
    assertThat(built).containsExactly("a", "a");
  }

  @Test
  void silenceIsASkipWithOneCommentEvenInABatch() {
    withCi(AUTO, 1, false, StopCondition.NEVER);
    start("a b");
    for (int round = 0; round < 12; round++) {
      pass(Duration.ofMinutes(61));
      stageAll();
      if (!ci.waiting().isEmpty()) {
        read(check("lint/c", CANCELLED));
      }
    }
    assertThat(rejected()).isEmpty();
    assertThat(events(Event.Type.SKIPPED)).hasSizeGreaterThan(2);
    assertThat(comments())
        .hasSize(2)
        .allMatch(it -> it.contains("test (missing)") && it.contains("lint/c (cancelled)"));
  }

  @Test
  void silenceOnTrunkNeitherRejectsNorCallsTrunkRed() {
    withCi(1, 1, true, StopCondition.NEVER);
    start("a");
    read(check("test", FAILURE));
    assertThat(built).containsExactly("a", "trunk");
    pass(Duration.ofHours(1));
    read();
    assertThat(rejected()).isEmpty();
    assertThat(why("a")).startsWith("skipped: the CI gave no result");
    assertThat(rig.view().trouble()).isNull();
  }

  @Test
  void aResultThatCameWhileNoRouterRanBeatsTheTimeOut() {
    withCi(1, 1, false, StopCondition.WHEN_DRAINED);
    start("a");
    assertThat(rig.view().drained()).isFalse();
    rig.now = rig.now.plus(Duration.ofDays(1));
    tell(new Input.RunStarted());
    poll();
    read(check("test", SUCCESS));
    assertThat(project.landed()).containsExactly("a");
    assertThat(built).containsExactly("a");
  }

  @Test
  void aResultPostedBeforeTheMergersReportCountsForItsOwnCommitOnly() {
    approve("a");
    poll();
    String job = job("a").job().id();
    tell(new Input.CheckPosted(job, "commit-" + job, check("test", SUCCESS)));
    tell(new Input.CheckPosted(job, "another", check("test", FAILURE)));
    stageAll();
    tell(new Input.Finished(job, new Outcome.Stopped(), Duration.ZERO));
    read();
    assertThat(project.landed()).containsExactly("a");
    assertThat(built).containsExactly("a");
  }

  @Test
  void anUnreadableForgeIsAWaitThatSaysWhy() {
    start("a");
    tell(new Input.ChecksRead(ci.waiting().get(0), List.of(), null, "it answers 503"));
    assertThat(why("a")).isEqualTo("waits for the CI, whose checks cannot be read: it answers 503");
  }

  @Test
  void aTryReportsAndLandsNothing() {
    tell(new Input.Try(project.candidate(project.propose("a")), "grace"));
    answerAll();
    assertThat(events(Event.Type.TRIED)).extracting(Event::passed).containsExactly(true);
    assertThat(project.landed()).isEmpty();
  }

  private void withCi(int batchSize, int parallel, boolean hold, StopCondition stop) {
    configure(Policies.of(batchSize, parallel, 0, hold, stop, SimulatedCi.POLICY));
  }

  private void start(String names) {
    approveAll(names);
    poll();
    stageAll();
  }

  private void read(CommitCheck... checks) {
    tell(new Input.ChecksRead(ci.waiting().get(0), List.of(checks), project.tree(), null));
    stageAll();
  }

  private void stageAll() {
    while (!rig.jobs.isEmpty()) {
      var work = rig.jobs.get(0);
      rig.end(work, ci.stage(work, work.end()), Duration.ZERO);
      tell(new Input.Tick());
    }
  }

  private void answerAll() {
    stageAll();
    for (int round = 0; !ci.waiting().isEmpty(); round++) {
      assertThat(round).isLessThan(100);
      tell(ci.verdict(ci.waiting().get(0), (work, outcome) -> {}));
      stageAll();
    }
  }
}
