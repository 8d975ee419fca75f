package io.tarmac4j.notifier.reactions;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.launchpad.fake.FakeTask;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BugResolverTest {
  @AutoClose private Widget widget;

  @BeforeEach
  void startLaunchpad(@TempDir Path directory) throws IOException {
    widget = new Widget(directory);
  }

  @Test
  void resolvesTheBugsOfALanding() {
    FakeTask task = widget.launchpad.bug(7).task(widget.project);

    land("[git:widget]\nurl = /srv/widget.git\nbug_project = widget", 7L);

    assertThat(task.status()).isEqualTo("Fix Committed");
  }

  @Test
  void asksLaunchpadNothingWithoutBugsOrAProject() {
    land("[lp:widget]");
    land("[git:widget]\nurl = /srv/widget.git", 7L);

    assertThat(widget.launchpad.takeCalls()).isEmpty();
  }

  private void land(String section, Long... bugs) {
    Config config = widget.config(section);
    var change = new Change("1", null, "a1", Instant.EPOCH);
    var landing =
        new Landing(
            change,
            "b2",
            true,
            "main",
            Person.of("Ada", "ada"),
            "Fix",
            List.of(),
            0,
            0,
            List.of(bugs));
    var target = config.targets().get(0);
    Event event =
        Event.of("1", Event.Type.LANDED, target.name(), Instant.EPOCH).landing(landing).build();
    new BugResolver(config).react(event, target);
  }
}
