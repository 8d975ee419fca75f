package io.tarmac4j.router.core;

import static io.tarmac4j.router.testing.Samples.TARGET;
import static io.tarmac4j.router.testing.Samples.approved;
import static io.tarmac4j.router.testing.Samples.preview;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.dispatch.MergerRegistry;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.store.Store;
import io.tarmac4j.router.testing.Samples;
import io.tarmac4j.router.testing.Schemas;
import io.tarmac4j.router.testing.TestClock;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The core on a real database and a clock of its own, with no broker. */
class RouterCoreTest {
  private final TestClock clock = new TestClock();
  private final List<Event> events = new ArrayList<>();
  private final List<Proposal> refreshed = new ArrayList<>();
  private Store store;
  private RouterCore core;
  private Target target;

  @BeforeEach
  void open(@TempDir Path root) {
    Config config = Samples.config(root, "conflict_notices = true");
    target = config.target(TARGET);
    store = Store.open(config, root);
    core =
        RouterCore.of(
            config,
            store,
            it -> Policy.of(it, StopCondition.NEVER, null),
            clock,
            (t, moved) -> refreshed.addAll(moved));
    core.serveAllTargets();
    core.listeners().onEvent(events::add);
  }

  @AfterEach
  void close() {
    store.close();
  }

  private List<Job> sentJobs() {
    List<Job> jobs = new ArrayList<>();
    store
        .outbox()
        .deliver(
            message -> {
              if (message.eventType() == null) {
                jobs.add(Json.read(message.body(), Job.class));
              }
            });
    return jobs;
  }

  private long rowsChanged() {
    return store.database().read(h -> h.select("SELECT total_changes()").mapTo(Long.class).one());
  }

  @Test
  void whatChangesNothingWritesNothing() {
    core.take(new Report.Heartbeat("m", 1, List.of()));
    core.queues().apply(target, new Input.Polled(clock.instant(), List.of(Samples.candidate("a"))));
    core.tick();
    long before = rowsChanged();

    clock.advance(Duration.ofSeconds(1));
    core.queues().apply(target, new Input.Polled(clock.instant(), List.of(Samples.candidate("a"))));
    core.take(new Report.Heartbeat("m", 1, List.of()));
    core.take(new Report.Finished("m", TARGET, "unwanted", new Outcome.Stopped(), "output", 1));
    core.tick();

    assertThat(rowsChanged()).isEqualTo(before);
  }

  @Test
  void silenceCountsOnlyWhileTheRoutersOwnPulseGetsThrough() {
    assertThat(core.mergers().snapshot().listeningSince()).isNull();
    Instant began = clock.instant();
    core.take(MergerRegistry.PULSE);
    core.take(new Report.Heartbeat("m", 2, List.of()));
    clock.advance(Duration.ofSeconds(10));
    core.take(MergerRegistry.PULSE);
    assertThat(core.mergers().snapshot().listeningSince()).isEqualTo(began);
    assertThat(core.mergers().snapshot().connected())
        .extracting(Report.Heartbeat::merger)
        .containsExactly("m");

    clock.advance(Duration.ofMinutes(5));
    assertThat(core.mergers().snapshot().listeningSince()).isNull();
    core.take(MergerRegistry.PULSE);

    assertThat(core.mergers().snapshot().listeningSince()).isEqualTo(clock.instant());
    assertThat(core.mergers().snapshot().connected()).isEmpty();
  }

  @Test
  void onePreviewsJobIsInFlightUntilItIsAnsweredOrLost() {
    core.previews().refresh(target);
    core.previews().refresh(target);
    List<Job> first = sentJobs();
    assertThat(first).hasSize(1);

    var made = new Outcome.Previewed(List.of(preview("a", "t1")), List.of(approved("a")));
    core.take(new Report.Finished("m", TARGET, first.get(0).id(), made, "", 1));
    core.previews().refresh(target);
    var second = (Job.Previews) sentJobs().get(0);
    assertThat(second.known()).isEqualTo(Map.of("a", Samples.sha("a") + " " + Samples.sha("t1")));

    clock.advance(Duration.ofMinutes(6));
    core.take(new Report.Heartbeat("m", 1, List.of(second.id())));
    core.previews().refresh(target);
    assertThat(sentJobs()).isEmpty();

    core.take(new Report.Heartbeat("m", 1, List.of()));
    core.previews().refresh(target);
    assertThat(sentJobs()).hasSize(1);
  }

  private void previewed(Target of, Preview preview) {
    refreshed.addAll(
        core.previews()
            .record(of, new Outcome.Previewed(List.of(preview), List.of(approved("a")))));
  }

  @Test
  void aConflictIsNoticedOnceEachTimeItBegins() {
    previewed(target, preview("a", "t1"));
    previewed(target, preview("a", "t2", "parser.c"));
    previewed(
        target, new Preview("a", "", Samples.sha("t2"), 0, 0, 0, List.of(), "", "no such branch"));
    previewed(target, preview("a", "t3", "parser.c", "lexer.c"));
    assertThat(events).hasSize(1);
    assertThat(events.get(0).comment()).contains("  parser.c\n");
    Schemas.check("event", Json.write(events.get(0)));

    previewed(target, preview("a", "t4"));
    previewed(target, preview("a", "t5", "parser.c"));

    assertThat(events).extracting(Event::id).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void withoutNoticesAConflictOnlyShows() {
    previewed(target.with(Keys.CONFLICT_NOTICES, false), preview("a", "t1", "parser.c"));

    assertThat(store.outbox().isEmpty()).isTrue();
    assertThat(store.previews().find(TARGET, "a").orElseThrow().conflicting()).isTrue();
  }

  @Test
  void theForgeRefreshesItsDiffOnlyWhenAConflictBeginsOrEndsAndClosedProposalsAreForgotten() {
    previewed(target, preview("a", "t1"));
    previewed(target, preview("a", "t2"));
    assertThat(refreshed).isEmpty();

    previewed(target, preview("a", "t3", "parser.c"));
    previewed(target, preview("a", "t4", "parser.c"));
    assertThat(refreshed).hasSize(1);
    refreshed.clear();
    previewed(target, preview("a", "t5"));
    core.previews().record(target, new Outcome.Previewed(List.of(), List.of()));

    assertThat(refreshed).containsExactly(approved("a"));
    assertThat(store.previews().all(TARGET)).isEmpty();
  }

  @Test
  void aMoveWhileAPreviewsJobIsInFlightIsLookedAtOnceItIsAnswered() {
    var nothing = new Outcome.Previewed(List.of(), List.of());
    core.previews().refresh(target);
    Job first = sentJobs().get(0);
    core.previews().refresh(target);
    core.previews().refresh(target);

    core.take(new Report.Finished("m", TARGET, first.id(), nothing, "", 1));
    List<Job> second = sentJobs();
    core.take(new Report.Finished("m", TARGET, second.get(0).id(), nothing, "", 1));

    assertThat(second).hasSize(1);
    assertThat(sentJobs()).isEmpty();
  }

  private void landA() {
    core.take(new Report.Heartbeat("m", 1, List.of()));
    core.queues().apply(target, new Input.Polled(clock.instant(), List.of(Samples.candidate("a"))));
    var build = (Job.Build) sentJobs().get(0);
    var passed = new Outcome.Passed(Samples.stack(build.changes()));
    core.take(new Report.Finished("m", TARGET, build.id(), passed, "", 1));
    var landed = Samples.landed(build.changes(), "Add a");
    core.take(new Report.Finished("m", TARGET, sentJobs().get(0).id(), landed, "", 1));
  }

  @Test
  void aLandingRefreshesThePreviewsOfOthersButIsNoLongerPreviewedItself() {
    landA();
    assertThat(sentJobs()).singleElement().isInstanceOf(Job.Previews.class);

    previewed(target, preview("a", "t2", "parser.c"));

    assertThat(store.previews().all(TARGET)).isEmpty();
    assertThat(events).extracting(Event::type).doesNotContain(Event.Type.CONFLICTED);
  }

  @Test
  void aQueueWithNoMergerWarnsOnceAndPromisesNoTime() {
    landA();
    core.queues().apply(target, new Input.Approved(Samples.candidate("b"), null, "ada"));
    assertThat(core.queues().view(target).entries().get(0).estimate()).isNotNull();
    for (int beat = 0; beat < 60; beat++) {
      core.take(MergerRegistry.PULSE);
      core.tick();
      clock.advance(Report.Heartbeat.INTERVAL);
    }

    assertThat(events)
        .filteredOn(event -> event.type() == Event.Type.STALLED)
        .singleElement()
        .satisfies(event -> Schemas.check("event", Json.write(event)))
        .extracting(Event::summary)
        .isEqualTo("no merger is connected");
    assertThat(core.queues().view(target).entries().get(0).estimate()).isNull();
  }
}
