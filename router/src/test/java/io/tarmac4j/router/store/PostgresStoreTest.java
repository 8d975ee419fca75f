package io.tarmac4j.router.store;

import static io.tarmac4j.router.testing.Samples.TARGET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.testing.Postgres;
import io.tarmac4j.router.testing.Samples;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresStoreTest extends StoreContract {
  private static Postgres postgres;
  private String url;

  @BeforeAll
  static void start() {
    postgres = Postgres.start();
  }

  @AfterAll
  static void stop() {
    if (postgres != null) {
      postgres.close();
    }
  }

  @Override
  String settings() {
    url = postgres.newDatabase();
    return "database_url = " + url;
  }

  @Override
  String laterSchema() {
    return "UPDATE flyway_schema_history SET version = '99'";
  }

  private RouterCore router(Store on) {
    return RouterCore.of(
        config,
        on,
        it -> Policy.of(it, StopCondition.NEVER, null),
        Clock.systemUTC(),
        (target, proposals) -> {});
  }

  @Test
  void twoRoutersShareQueuesMergersAndTheOutbox() {
    List<String> sent = new CopyOnWriteArrayList<>();
    try (Store other = another()) {
      List<RouterCore> routers = List.of(router(store), router(other));
      IntStream.range(0, 2)
          .mapToObj(
              n ->
                  CompletableFuture.runAsync(
                      () -> approveAndSend(routers.get(n), "r" + n, sent),
                      work -> new Thread(work).start()))
          .toList()
          .forEach(CompletableFuture::join);
      routers.get(0).mergers().hear(new Report.Heartbeat("m", 3, List.of()));

      assertThat(routers)
          .allSatisfy(
              r -> assertThat(r.queues().view(config.target(TARGET)).entries()).hasSize(30));
      assertThat(routers.get(1).mergers().snapshot().connected()).hasSize(1);
      assertThat(sent)
          .doesNotHaveDuplicates()
          .filteredOn(body -> body.contains("\"queued\""))
          .hasSize(30);
    }
  }

  private void approveAndSend(RouterCore router, String prefix, List<String> sent) {
    for (int n = 0; n < 15; n++) {
      router
          .queues()
          .apply(
              config.target(TARGET),
              new Input.Approved(Samples.candidate(prefix + n), null, "ada"));
      router.store().outbox().deliver(message -> sent.add(message.body()));
    }
  }

  @Test
  void aRouterMayStartBeforeItsDatabaseAndWaitsOutItsAbsence() {
    postgres.stop();
    try (Store early = another()) {
      RouterCore router = router(early);
      Runnable pause =
          () -> router.queues().apply(config.target(TARGET), new Input.Pause("ada", null));
      var waiting =
          new FutureTask<>(
              () -> {
                router.storing().retryUntilStored(pause, () -> false);
                return true;
              });
      try {
        new Thread(waiting).start();
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> router.storing().lasting(Duration.ZERO).isPresent());
        assertThat(router.storing().lasting(Duration.ZERO).orElseThrow())
            .doesNotContain("store-pass-word");
      } finally {
        postgres.resume();
      }

      assertThat(waiting).succeedsWithin(Duration.ofMinutes(1));
      assertThat(router.queues().view(config.target(TARGET)).paused()).contains("ada");
    }
  }

  @Test
  void aWrongLoginIsAnErrorAtOnce() {
    Config wrong = Samples.config(root, "database_url = " + url + "-wrong");

    assertThatThrownBy(() -> Store.open(wrong, root))
        .hasMessageContaining("password authentication failed")
        .hasMessageNotContaining("store-pass-word");
  }

  @Test
  void aSchemaThatTheUrlNamesIsCreated() {
    Config named = Samples.config(root, "database_url = " + url + "&currentSchema=bot");

    try (Store own = Store.open(named, root)) {
      Long queues =
          own.database()
              .read(h -> h.select("SELECT count(*) FROM bot.queues").mapTo(Long.class).one());
      assertThat(queues).isZero();
    }
  }
}
