package io.tarmac4j.router.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.dispatch.MergerRegistry;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.queue.state.Candidate;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.store.Store;
import io.tarmac4j.router.testing.Samples;
import io.tarmac4j.router.testing.TestClock;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusTextTest {
  private final TestClock clock = new TestClock();
  private Config config;
  private Store store;
  private RouterCore core;
  private StatusCache board;
  private Target target;

  @BeforeEach
  void open(@TempDir Path root) {
    String more =
        IntStream.range(0, 6)
            .mapToObj(n -> "[git:t" + n + "]\nurl = x\n")
            .collect(Collectors.joining());
    config = Samples.config(root, more);
    target = config.target(Samples.TARGET);
    store = Store.open(config, root);
    core =
        RouterCore.of(
            config, store, it -> Policy.of(it, StopCondition.NEVER, null), clock, (t, moved) -> {});
    board = new StatusCache(core, any -> Optional.empty());
    core.mergers().hear(new Report.Heartbeat("m", 1, List.of()));
  }

  @AfterEach
  void close() {
    store.close();
  }

  private void approve(Target on, String id, int priority) {
    core.queues().apply(on, new Input.Approved(Samples.candidate(id), priority, "ada"));
  }

  private void finish(Outcome outcome) {
    String job = core.queues().view(target).builds().get(0).job();
    core.queues().apply(target, new Input.Finished(job, outcome, Duration.ofSeconds(1)));
  }

  private List<String> status(List<Target> targets) {
    return new StatusText(board, any -> Audience.PUBLIC).of(targets).lines().toList();
  }

  @Test
  void aThousandProposalsFitInFourLinesFromACachedSummary() {
    List<Candidate> many = new ArrayList<>();
    IntStream.range(1000, 2000).forEach(n -> many.add(Samples.candidate("p" + n)));
    many.add(new Candidate(Samples.approved("mute").change(), "mute", "", "ada", false, null));
    core.queues().apply(target, new Input.Polled(clock.instant(), many));
    core.queues()
        .apply(target, new Input.Started(core.queues().view(target).builds().get(0).job(), "m"));
    clock.advance(Duration.ofSeconds(12));

    List<String> lines = status(List.of(target));

    assertThat(lines.get(0)).isEqualTo("git:gadget: building p1000 for 12s");
    assertThat(lines.get(1))
        .isEqualTo("999 waiting: p1001, p1002, p1003, p1004, p1005 and 994 more");
    assertThat(lines.get(2)).startsWith("mute is held: ").contains("message");
    assertThat(board.summary(target, Audience.PUBLIC))
        .isSameAs(board.summary(target, Audience.PUBLIC));
  }

  @Test
  void whatUrgentProposalsStarveIsNamed() {
    approve(target, "first", 0);
    approve(target, "patient", 0);
    approve(target, "urgent", 5);
    for (int round = 0; round < 2; round++) {
      approve(target, "urgent" + round, 5);
      List<Change> built =
          List.of(core.queues().view(target).entries().get(0).candidate().change());
      finish(new Outcome.Passed(Samples.stack(built)));
      finish(Samples.landed(built, "Add it"));
    }

    assertThat(status(List.of(target))).anyMatch(line -> line.contains("patient is held: starved"));
  }

  @Test
  void whyAPrivateProposalMetAnOutageIsToldOnlyToTheTrusted() {
    var secret = new Candidate(Samples.approved("42").change(), "fix", "Fix", "ada", true, null);
    core.queues().apply(target, new Input.Approved(secret, 0, "ada"));
    approve(target, "other", 0);
    finish(new Outcome.Outage("Cannot fetch from ssh://forge/~ada/+git/embargoed"));

    for (int beat = 0; beat < 130; beat++) {
      clock.advance(Report.Heartbeat.INTERVAL);
      core.mergers().hear(MergerRegistry.PULSE);
    }
    List<Event> events = core.queues().apply(target, new Input.Cancel("42", "ada"));

    assertThat(events)
        .filteredOn(event -> !event.isPrivate())
        .singleElement()
        .satisfies(stalled -> assertThat(stalled.summary()).doesNotContain("embargoed"));
    assertThat(board.summary(target, Audience.PUBLIC).view().toString())
        .doesNotContain("embargoed");
    assertThat(board.summary(target, Audience.TRUSTED).view().trouble()).contains("embargoed");
  }

  @Test
  void aPauseIsSaidOnce() {
    core.queues().apply(target, new Input.Pause("ada", "release"));
    approve(target, "a", 0);
    approve(target, "b", 0);

    assertThat(status(List.of(target)))
        .containsExactly(
            "git:gadget: nothing is building", "2 waiting: a, b", "paused by ada: release");
  }

  @Test
  void ofManyTargetsTheTroubledComeFirst() {
    assertThat(status(config.targets())).containsExactly("all 7 targets are idle");
    config.targets().subList(0, 4).forEach(busy -> approve(busy, "a", 0));
    core.queues().apply(target, new Input.Pause("ada", null));

    assertThat(status(config.targets()))
        .hasSize(4)
        .startsWith("git:gadget: 0 queued; paused by ada")
        .endsWith("2 more busy, 2 targets idle");
  }

  @ParameterizedTest
  @CsvSource({"-5,0s", "59,59s", "60,1m", "200,3m 20s", "725,12m", "7500,2h 5m", "273600,3d 4h"})
  void spansReadShortly(long seconds, String words) {
    assertThat(Formats.span(Duration.ofSeconds(seconds))).isEqualTo(words);
  }
}
