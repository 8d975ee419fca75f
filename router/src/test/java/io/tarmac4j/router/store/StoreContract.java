package io.tarmac4j.router.store;

import static io.tarmac4j.router.testing.Samples.NOON;
import static io.tarmac4j.router.testing.Samples.TARGET;
import static io.tarmac4j.router.testing.Samples.event;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Cancel;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.testing.Samples;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the store does on any database. */
abstract class StoreContract {
  @TempDir Path root;
  Config config;
  Store store;

  /** The lines of [Tarmac] that choose an empty database. */
  abstract String settings();

  /** Makes the database look as a later release would leave it. */
  abstract String laterSchema();

  @BeforeEach
  void open() {
    config = Samples.config(root, settings());
    store = another();
  }

  @AfterEach
  void close() {
    store.close();
  }

  Store another() {
    return Store.open(config, config.dirs().state());
  }

  void write(Consumer<Handle> work) {
    store
        .database()
        .write(
            Durability.SYNCED,
            transaction -> {
              work.accept(transaction);
              return true;
            });
  }

  List<String> deliver() {
    List<String> ids = new ArrayList<>();
    store.outbox().deliver(message -> ids.add(Json.object(message.body()).path("id").asText()));
    return ids;
  }

  @Test
  void ofTwoRoutersThatReadTheSameQueueOnlyOneWritesIt() {
    try (Store other = another()) {
      for (String round : List.of("first", "second")) {
        var mine = store.queues().load(TARGET);
        var theirs = other.queues().load(TARGET);
        QueueState won = QueueState.empty(TARGET, round);

        assertThat(other.queues().replace(theirs, won, Durability.LAZY, transaction -> {}))
            .isTrue();
        boolean alsoMine =
            store
                .queues()
                .replace(
                    mine,
                    QueueState.empty(TARGET, "lost"),
                    Durability.SYNCED,
                    transaction -> store.outbox().add(transaction, new Cancel("j")));

        assertThat(alsoMine).isFalse();
        assertThat(store.outbox().isEmpty()).isTrue();
        assertThat(store.queues().load(TARGET).state()).isEqualTo(won);
        assertThat(store.queues().load(TARGET)).as("cached").isSameAs(store.queues().load(TARGET));
      }
    }
  }

  @Test
  void aFailedTransactionLeavesNothing() {
    var before = store.queues().load(TARGET);
    Consumer<Handle> failing =
        transaction -> {
          store.outbox().add(transaction, new Cancel("j"));
          transaction.execute("DELETE FROM no_such_table");
        };

    assertThatThrownBy(
            () ->
                store
                    .queues()
                    .replace(before, QueueState.empty(TARGET, "x"), Durability.SYNCED, failing))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining("no_such_table");

    assertThat(store.queues().load(TARGET)).isEqualTo(before);
    assertThat(store.outbox().isEmpty()).isTrue();
  }

  @Test
  void theOutboxSendsJobsFirstAndKeepsWhatWasNotTaken() {
    write(
        transaction -> {
          store.outbox().add(transaction, event("e1", Event.Type.QUEUED, "a", NOON));
          store.outbox().add(transaction, event("e2", Event.Type.QUEUED, "b", NOON));
          store.outbox().add(transaction, new Job.Build("j1", TARGET, List.of(), null));
        });
    List<Outbox.Message> taken = new ArrayList<>();
    Consumer<Outbox.Message> failingLater =
        message -> {
          if (!taken.isEmpty()) {
            throw new IllegalStateException("the broker is down");
          }
          taken.add(message);
        };

    assertThatThrownBy(() -> store.outbox().deliver(failingLater)).hasMessage("the broker is down");

    assertThat(taken).extracting(Outbox.Message::address).containsExactly("tarmac.jobs");
    assertThat(deliver()).containsExactly("e1", "e2");
    assertThat(store.outbox().isEmpty()).isTrue();
  }

  @Test
  void historyHidesWhatIsPrivateAndKeepsAnyText() {
    var log = new BuildLog("j", TARGET, "m", List.of("a"), false, NOON, 5, "nul\0 '); DROP 日本語");
    write(
        transaction -> {
          store
              .history()
              .add(transaction, event("1", Event.Type.LANDED, "a", NOON.plusSeconds(90)));
          store.history().add(transaction, event("2", Event.Type.REJECTED, "secret", NOON));
          store.history().add(transaction, Event.of("3", Event.Type.PAUSED, TARGET, NOON).build());
          store.history().add(transaction, log);
          store.history().add(transaction, log);
        });

    assertThat(store.history().latest(TARGET, true, 9))
        .extracting(Event::id)
        .containsExactly("3", "2", "1");
    assertThat(store.history().latest(TARGET, false, 9))
        .extracting(Event::id)
        .containsExactly("3", "1");
    assertThat(store.history().verdicts(TARGET, false, 9))
        .containsExactly(new EventLog.Point(NOON.plusSeconds(90), true, Duration.ofSeconds(90)));
    assertThat(store.history().log("j")).contains(log);
  }

  @Test
  void whatIsOldOrBeyondATargetsShareIsPruned() {
    Instant later = NOON.plus(Duration.ofDays(91));
    write(
        transaction -> {
          store.history().add(transaction, event("old", Event.Type.LANDED, "a", NOON));
          store.history().add(transaction, event("new", Event.Type.LANDED, "b", later));
          for (int n = 0; n <= 1000; n++) {
            var log =
                new BuildLog("j" + n, TARGET, "m", List.of(), false, later.plusMillis(n), 1, "x");
            store.history().add(transaction, log);
          }
        });
    store.replies().once("id", "pause", NOON, () -> Reply.done("first"));

    store.prune(later);

    assertThat(store.history().latest(TARGET, true, 9))
        .extracting(Event::id)
        .containsExactly("new");
    assertThat(store.history().log("j0")).isEmpty();
    assertThat(store.history().log("j1")).isPresent();
    assertThat(store.replies().once("id", "pause", later, () -> Reply.done("anew")).message())
        .isEqualTo("anew");
  }

  @Test
  void aRequestSentManyTimesAtOnceIsDoneOnce() {
    AtomicInteger done = new AtomicInteger();
    String id = "長".repeat(1000);

    List<Reply> replies =
        IntStream.range(0, 8)
            .mapToObj(
                n ->
                    CompletableFuture.supplyAsync(
                        () ->
                            store
                                .replies()
                                .once(
                                    id,
                                    "pause",
                                    NOON,
                                    () -> Reply.done("" + done.incrementAndGet())),
                        work -> new Thread(work).start()))
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .toList();

    assertThat(replies).containsOnly(Reply.done("1"));
  }

  @Test
  void previewsAndHeartbeatsAreKept() {
    var row = new PreviewStore.Row(Samples.approved("a"), Samples.preview("a", "t"), false);
    var beat = new HeartbeatStore.Beat(new Report.Heartbeat("m", 2, List.of("j")), NOON, NOON);
    write(transaction -> store.previews().put(transaction, TARGET, row, "old"));
    write(transaction -> store.previews().put(transaction, TARGET, row, "new\0"));
    store.heartbeats().put(beat);
    store.heartbeats().put(beat);

    assertThat(store.previews().all(TARGET)).containsExactly(row);
    assertThat(store.previews().diff(TARGET, "a")).isEqualTo("new\0");
    assertThat(store.heartbeats().all()).containsExactly(beat);
  }

  @Test
  void theDatabaseCanBeReadFromOutsideUntilALaterReleaseHasUsedIt() {
    QueueState state = QueueState.empty(TARGET, "kept");
    store.queues().replace(store.queues().load(TARGET), state, Durability.LAZY, transaction -> {});
    var inspection = new DatabaseInspector(config, config.dirs().state());

    assertThat(inspection.queue(config.target(TARGET))).contains(state);
    assertThat(inspection.check()).endsWith("is at schema version 2");

    write(
        transaction ->
            transaction.execute("UPDATE queues SET revision = 7, body = '{\"version\":2}'"));
    assertThatThrownBy(() -> store.queues().load(TARGET))
        .hasMessageContaining("needs a newer Tarmac4J");

    write(transaction -> transaction.execute(laterSchema()));
    assertThatThrownBy(inspection::check).hasMessageContaining("schema version 99");
    assertThatThrownBy(this::another).hasMessageContaining("upgrade Tarmac4J");
  }

  @Test
  void aPushSharesTheLogOfItsTree() {
    EventLog history = store.history();
    var log = new BuildLog("build", TARGET, "m", List.of("a"), false, NOON, 1, "passed");
    write(
        transaction -> {
          history.add(transaction, log);
          history.verified(transaction, "build", "tree");
          history.pushed(transaction, "git:other", "tree", "elsewhere");
          history.pushed(transaction, TARGET, "tree", "push");
          history.pushed(transaction, TARGET, "tree", "push again");
        });

    assertThat(history.log("push")).contains(log);
    assertThat(history.log("build")).contains(log);
  }

  @Test
  void keepsTheOutputOfTheNewestBuildsThatFit() {
    for (int n = 1; n <= 2; n++) {
      var contents = new BuildStore.Contents("build", List.of("a\"" + n));
      String job = "j" + n;
      Instant time = NOON.plusSeconds(n);
      write(transaction -> store.builds().sent(transaction, TARGET, job, time, false, contents));
      store.logParts().add(new Report.Output("m", job, "r", 0, "nul\0 日本語", true), time);
    }
    store.logParts().prune(20);

    assertThat(store.logParts().read("j1", null)).isEmpty();
    assertThat(store.logParts().read("j2", null).orElseThrow().text()).isEqualTo("nul 日本語");
    assertThat(store.builds().holding(TARGET, "a\"1", false, 9))
        .extracting("job")
        .containsOnly("j1");
  }
}
