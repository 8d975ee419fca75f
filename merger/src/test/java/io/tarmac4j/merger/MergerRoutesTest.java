package io.tarmac4j.merger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Cancel;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.testing.RouteTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.builder.RouteBuilder;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergerRoutesTest extends RouteTest {
  @TempDir Path temp;
  private final List<Report> reports = new CopyOnWriteArrayList<>();
  private TestForge forge;
  private Merger merger;

  @Override
  protected RouteBuilder[] createRouteBuilders() {
    forge = TestForge.create(temp);
    // A proposal with the file "slow" builds until it is stopped.
    String keys =
        "sandbox = none\nverify_command = [ ! -e slow.txt ] || { touch '%s'; sleep 600; }\n"
            .formatted(temp.resolve("building"));
    Config config = Config.parse(forge.section() + keys, Dirs.under(temp));
    merger = new Merger(config, new Forges(target -> forge.forge()), Plugins.load(config), false);
    return new RouteBuilder[] {
      merger.routes(),
      new RouteBuilder() {
        @Override
        public void configure() {
          from(Addresses.RESULTS.from())
              .process(e -> reports.add(Json.read(e.getIn().getBody(String.class), Report.class)));
        }
      }
    };
  }

  @AfterEach
  void stopMerger() {
    merger.handBack();
    merger.close();
  }

  @Test
  void aBuildIsReportedAndItsLandDoesNotWaitBehindAnother() {
    var parser = forge.propose("parser").approve();
    submit(build("first", parser));
    var passed = (Outcome.Passed) outcome("first");
    startSlowBuild();

    submit(
        new Job.Land(
            "land",
            TestForge.TARGET,
            List.of(parser.change()),
            passed.stack().tree(),
            null,
            passed.pass()));
    submit(new Job.Previews("previews", TestForge.TARGET, Map.of()));

    assertThat(outcome("land")).isInstanceOf(Outcome.Landed.class);
    assertThat(((Outcome.Previewed) outcome("previews")).previews()).hasSize(2);
    assertThat(forge.landed()).containsExactly(parser);
    assertThat(reports(Report.Started.class))
        .extracting(Report.Started::job)
        .containsExactly("first", "slow");
    assertThat(reports(Report.Heartbeat.class).get(0).slots()).isEqualTo(1);
  }

  @Test
  void aCancellationStopsABuildEvenIfItCameFirst() {
    startSlowBuild();
    submit(build("next", forge.proposal("slow")));

    template.sendBody(Addresses.CANCELLATIONS.to(), "not JSON");
    send(Addresses.CANCELLATIONS, new Cancel("next"));
    send(Addresses.CANCELLATIONS, new Cancel("slow"));

    assertThat(outcome("slow")).isEqualTo(new Outcome.Stopped());
    assertThat(outcome("next")).isEqualTo(new Outcome.Stopped());
    assertThat(reports(Report.Started.class)).hasSize(1);
  }

  @Test
  void handingBackAnswersTheRunningBuildAndLeavesTheNextQueued() {
    startSlowBuild();
    submit(build("next", forge.propose("parser").approve()));

    merger.handBack();

    assertThat(outcome("slow")).isEqualTo(new Outcome.Stopped());
    eventually()
        .until(() -> reports(Report.Heartbeat.class).stream().anyMatch(b -> b.slots() == 0));
    eventually().until(() -> depth(Addresses.JOBS) == 1);
    assertThat(reports(Report.Finished.class)).hasSize(1);
  }

  @Test
  void anUnreadableJobIsADeadLetterAndHoldsNothingUp() {
    for (String body : List.of("{\"job\": \"build\"}", "{\"version\": 99}", "not JSON")) {
      template.sendBody(Addresses.JOBS.to(), body);

      var dead = consumer.receive(Addresses.DEAD_LETTERS.to(), 60_000).getMessage();
      assertThat(dead.getBody(String.class)).isEqualTo(body);
      assertThat(dead.getHeader(Addresses.DEAD_ORIGIN)).isEqualTo("tarmac.jobs");
      assertThat(dead.getHeader(Addresses.DEAD_REASON, String.class)).isNotBlank();
    }
    submit(new Job.Build("next", "git:unknown", List.of(), null));

    assertThat(outcome("next")).isInstanceOf(Outcome.Outage.class);
  }

  private void startSlowBuild() {
    submit(build("slow", forge.propose("slow").approve()));
    eventually().until(() -> Files.exists(temp.resolve("building")));
  }

  private static Job build(String id, TestProposal proposal) {
    return new Job.Build(id, TestForge.TARGET, List.of(proposal.change()), null);
  }

  private void submit(Job job) {
    send(job.address(), job);
  }

  private Outcome outcome(String job) {
    return eventually()
        .until(
            () ->
                reports(Report.Finished.class).stream().filter(r -> r.job().equals(job)).findAny(),
            Optional::isPresent)
        .orElseThrow()
        .outcome();
  }

  private <T extends Report> List<T> reports(Class<T> type) {
    return reports.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private static ConditionFactory eventually() {
    return await().atMost(Duration.ofMinutes(1));
  }
}
