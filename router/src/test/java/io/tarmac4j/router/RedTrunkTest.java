package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Stack;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.testing.Samples;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class RedTrunkTest extends RouterFixture {
  @Override
  StopCondition run() {
    return StopCondition.WHEN_DRAINED;
  }

  @Override
  String settings() {
    return "hold_when_trunk_fails = true";
  }

  @Test
  void serveReleasesWhatMergeHeldOnceTrunkIsFixed() throws Exception {
    var target = config.target(TARGET);
    forge.propose("good").approve();
    connectMerger();
    router.beginRun(target);
    router.admit(target, Instant.now(), forge.forge().approved());
    Job.Build first = nextBuild();
    failBuild(first, "");
    String red = Samples.stack(first.changes()).trunkTree();
    finish(nextBuild(), new Outcome.Failed(new Stack(red, red, List.of()), Finding.of("red")), "");
    event(Event.Type.HELD);
    eventually().until(router::outboxIsEmpty);

    for (String route : List.of("reports", "ticks", "pulse", "pruning")) {
      context.getRouteController().stopRoute(route);
      context.removeRoute(route);
    }
    router.close();
    router =
        new Router(
            config, forges(), Plugins.none(config), config.dirs().state(), StopCondition.NEVER);
    context.addRoutes(router.routes());

    Job.Build trunk = nextBuild();
    assertThat(trunk.changes()).isEmpty();
    finish(trunk, new Outcome.Passed(new Stack("fixed", "fixed", List.of())), "");
    passAndLand(nextBuild(), "Add good");
    assertThat(event(Event.Type.LANDED).proposal()).isEqualTo("good");
  }
}
