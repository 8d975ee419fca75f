package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.store.Store;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Route;
import org.junit.jupiter.api.Test;

class SingleRunTest extends RouterFixture {
  @Override
  StopCondition run() {
    return StopCondition.WHEN_DRAINED;
  }

  private Target target() {
    return config.target(TARGET);
  }

  private void begin(Router on) {
    on.beginRun(target());
    on.admit(target(), Instant.now(), forge.forge().approved());
  }

  private String standing(TestProposal proposal) {
    return new ProposalExplainer(config, forges(), config.dirs().state())
        .of(target(), forge.forge().details(proposal.read()));
  }

  @Test
  void landsOneRejectsAnotherAndASecondRunDoesNothing() {
    var good = forge.propose("good").approve();
    var bad = forge.propose("bad").approve();
    List<Event> heard = new CopyOnWriteArrayList<>();
    router.onEvent(heard::add);
    connectMerger();

    begin(router);
    assertThat(standing(bad)).startsWith("queued: ");
    passAndLand(nextBuild(), "Add good");
    failBuild(nextBuild(), "1 test failed");

    assertThat(event(Event.Type.DRAINED).count()).isEqualTo(1);
    assertThat(events).as("sent in order").isEqualTo(heard);
    assertThat(event(Event.Type.LANDED).proposal()).isEqualTo(good.id());
    assertThat(event(Event.Type.REJECTED).link()).isNull();
    assertThat(standing(bad)).isEqualTo("rejected: verify_command failed");
    eventually().until(router::outboxIsEmpty);

    begin(router);

    assertThat(router.view(target()).drained()).isTrue();
    assertThat(router.outboxIsEmpty()).isTrue();
    assertThat(depth(Addresses.JOBS)).isZero();
    assertThat(context.getRoutes())
        .extracting(Route::getId)
        .noneMatch(id -> id.matches("http.*|requests|polls"));
    assertThat(forgeCalls).doesNotContain(TARGET + " approved");
  }

  @Test
  void aRunWithoutABrokerLeavesItsEventsButNoJobsToTheNext() {
    forge.propose("good").approve();
    Path state = root.resolve("other");
    try (var first = new Router(config, forges(), Plugins.none(config), state, run())) {
      begin(first);
      assertThat(first.view(target()).drained()).isFalse();
    }

    try (var second = new Router(config, forges(), Plugins.none(config), state, run())) {
      second.dropUnsentJobs();
    }

    try (Store store = Store.open(config, state)) {
      List<String> left = new ArrayList<>();
      store.outbox().deliver(message -> left.add(message.eventType()));
      assertThat(left).containsExactly("queued");
    }
  }

  @Test
  void aBrokenReportIsPutAsideAndHoldsUpNoOther() {
    forge.propose("good").approve();
    connectMerger();
    begin(router);

    template.sendBody(Addresses.RESULTS.to(), "{\"report\":\"gossip\"}");
    passAndLand(nextBuild(), "Add good");

    assertThat(event(Event.Type.LANDED).proposal()).isEqualTo("good");
    assertThat(depth(Addresses.DEAD_LETTERS)).isEqualTo(1);
  }

  @Test
  void aReportWaitsForTheDatabase() throws SQLException {
    forge.propose("good").approve();
    connectMerger();
    begin(router);
    Job.Build build = nextBuild();
    eventually().until(router::outboxIsEmpty);
    try (Connection other =
            DriverManager.getConnection(
                "jdbc:sqlite:" + config.dirs().state().resolve("router.db"));
        Statement sql = other.createStatement()) {
      sql.execute("ALTER TABLE queues RENAME TO away");
      failBuild(build, "");
      eventually().during(Duration.ofMillis(300)).until(() -> depth(Addresses.RESULTS) > 0);
      sql.execute("ALTER TABLE away RENAME TO queues");
    }

    assertThat(event(Event.Type.REJECTED).proposal()).isEqualTo("good");
    assertThat(depth(Addresses.DEAD_LETTERS)).isZero();
  }

  @Test
  void theStandingOfAnUnqueuedProposalComesFromTheRules() {
    var draft = forge.propose("draft");
    forge.remote().commit("loose").from("main").file("loose.txt", "x").push();

    assertThat(standing(draft))
        .isEqualTo("its status is Needs review, and only Approved proposals land");
    assertThat(standing(forge.propose("ready").approve()))
        .isEqualTo("approved; the next poll or run will queue it");
    assertThat(standing(forge.propose("mute", null).approve())).contains("held", "message");
    assertThat(standing(forge.propose("next").after(draft).approve())).contains("held", "draft");
    assertThat(standing(forge.propose("orphan").after("loose").approve()))
        .contains("will be rejected", "loose");
  }
}
