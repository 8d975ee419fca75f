package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.simulator.Branch.Trait;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lost jobs, repeated messages, outages and declined pushes. */
class FaultsTest extends Story {
  @Test
  void lostBuildIsStartedAgain() {
    approve("a");
    poll();

    loseJobs();
    drain();

    assertThat(built).containsExactly("a", "a");
    assertThat(project.landed()).containsExactly("a");
  }

  @Test
  void jobLostThreeTimesIsASkipWithOneComment() {
    approve("a");
    poll();

    IntStream.range(0, 3).forEach(time -> loseJobs());
    assertThat(why("a")).startsWith("skipped: its job was lost 3 times");
    pass(Duration.ofMinutes(1));
    IntStream.range(0, 3).forEach(time -> loseJobs());

    assertThat(events(Event.Type.SKIPPED)).hasSize(2);
    assertThat(comments()).hasSize(1);
    assertThat(branch("a").status()).isEqualTo(Status.APPROVED);
  }

  @Test
  void pushWhoseAnswerIsLostLandsOnce() {
    pushesWait = true;
    approve("a");
    poll();
    finish("a");
    var push = rig.jobs.remove(0);
    var answer = push.end();

    pass(Duration.ofMinutes(1));
    pass(Duration.ofMinutes(1));
    finish("push a");
    tell(new Input.Finished(push.job().id(), answer, Duration.ZERO));

    assertThat(events(Event.Type.LANDED)).hasSize(1);
  }

  @Test
  void repeatedResultChangesNothing() {
    approveAll("a b");
    poll();
    var build = job("a");
    finish(build);
    var before = rig.state;

    var step = rig.tell(new Input.Finished(build.job().id(), build.end(), Duration.ZERO));

    assertThat(step)
        .isEqualTo(new Step(before, List.of(), List.of(), List.of(), List.of(), List.of()));
  }

  @Test
  void buildThatOverrunsItsDeadlineIsGivenUp() {
    approve("a");
    poll();

    pass(rig.policy.deadline());

    assertThat(built).containsExactly("a", "a");
    assertThat(running()).hasSize(1);
  }

  @Test
  void buildHandedBackIsStartedAgain() {
    approve("a");
    poll();

    rig.end(job("a"), new Outcome.Stopped(), Duration.ZERO);

    assertThat(running()).containsExactly("a");
  }

  @Test
  void missingMergerIsSaidOnce() {
    rig.slots = 0;
    approve("a");
    rig.poll();

    for (int minute = 0; minute < 5; minute++) {
      rig.now = rig.now.plusSeconds(60);
      rig.tell(new Input.Tick());
    }

    assertThat(events(Event.Type.STALLED))
        .extracting(Event::summary)
        .containsExactly("no merger is connected");
    assertThat(why("a")).isEqualTo("waits for a merger");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "8, 4"})
  void outageBlamesNobodyAndBacksOff(int batchSize, int parallelBuilds) {
    configure(batchSize, parallelBuilds);
    project.setDown(true);
    approveAll("a b c");
    poll();

    workFor(30);
    assertThat(why("c")).isEqualTo("waits out an outage: the remote is down");
    assertThat(events(Event.Type.STALLED)).hasSize(1);
    assertThat(built).hasSizeLessThan(30);
    project.setDown(false);
    workFor(3);

    assertThat(project.landed()).containsExactly("a", "b", "c");
    assertThat(events(Event.Type.SKIPPED)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "8, 4"})
  void unreachableForkHoldsUpNobodyElse(int batchSize, int parallelBuilds) {
    configure(batchSize, parallelBuilds);
    approveAll("a b c");
    branch("a").that(Trait.UNREACHABLE);

    poll();
    workFor(5);

    assertThat(project.landed()).containsExactly("b", "c");
    assertThat(why("a")).startsWith("skipped: the fork of a is down");
  }

  @Test
  void pushThatKeepsFailingIsAnnouncedAndCostsFewBuilds() {
    pushesWait = true;
    approve("a");
    poll();

    for (int step = 0; step < 12 * 60; step++) {
      for (var work : List.copyOf(rig.jobs)) {
        var outcome = work.isLanding() ? new Outcome.Outage("the login is refused") : work.end();
        rig.end(work, outcome, Duration.ZERO);
      }
      pass(Duration.ofSeconds(5));
    }

    assertThat(events(Event.Type.STALLED))
        .extracting(Event::summary)
        .contains("nothing can land: the login is refused");
    assertThat(built).hasSizeLessThan(6);
  }

  @Test
  void forkThatGoesAwayBeforeItsPushHoldsUpNobodyElse() {
    pushesWait = true;
    approveAll("a b");
    poll();
    finish("a");

    branch("a").that(Trait.UNREACHABLE);
    pushesWait = false;
    workFor(30);

    assertThat(project.landed()).containsExactly("b");
    assertThat(why("a")).startsWith("skipped: the fork of a is down");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "8, 4"})
  void decliningHookIsQuotedOnceAndHoldsUpNobodyElse(int batchSize, int parallelBuilds) {
    configure(batchSize, parallelBuilds);
    approveAll("a b c");
    branch("b").that(Trait.DECLINED);

    poll();
    workFor(10);

    assertThat(project.landed()).containsExactly("a", "c");
    assertThat(events(Event.Type.SKIPPED)).extracting(Event::proposal).containsOnly("b");
    assertThat(comments()).containsExactly("Not on Fridays");
  }

  private void workFor(int minutes) {
    for (int minute = 0; minute < minutes; minute++) {
      pass(Duration.ofMinutes(1));
      drain();
    }
  }

  private void loseJobs() {
    rig.jobs.clear();
    pass(Duration.ofSeconds(1));
    pass(Duration.ofSeconds(20));
  }
}
