package io.tarmac4j.notifier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.testing.RouteTest;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Events;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotifierTest extends RouteTest {
  @TempDir Path dir;

  @Test
  void aLandingIsPrintedAtOnceAndAllElseFollowsWhenTheRemoteIsBack() throws Exception {
    var remote = TestRemote.create(dir.resolve("widget.git"));
    remote.commit("fix-42").file("a", "a").push();
    var config = Config.parse("[git:widget]\nurl = " + remote.url(), Dirs.under(dir));
    Path committed = plugin("post_commit");
    Path merged = plugin("post_merge");
    var out = new ByteArrayOutputStream();
    try (var forges = new Forges(config);
        var notifier =
            new Notifier(
                config, forges, Plugins.load(config), new PrintStream(out, false, UTF_8), false)) {
      var forge = forges.of(config.targets().get(0));
      var change = forge.approve("fix-42", null, Person.of("Ada", "ada@example.org")).change();
      Path away = Files.move(remote.path(), dir.resolve("away"));
      context.addRoutes(notifier.routes());

      publish(Events.landed("Fix it", "a").about(change, false).build());
      publish(Events.of(Event.Type.DRAINED).count(1).build());
      await().atMost(Chatter.PATIENCE).until(() -> out.size() > 0 && Files.exists(merged));
      Files.move(away, remote.path());
      await().atMost(Chatter.PATIENCE).until(NotifierTest::drained);

      assertThat(out.toString(UTF_8)).isEqualTo("widget: Ada main * r1a2b3c4 widget/a: Fix it\n");
      assertThat(forge.find("fix-42").orElseThrow().status()).isEqualTo(Status.MERGED);
      assertThat(committed).content().contains("fix-42", Events.COMMIT);
      assertThat(merged).content().containsOnlyOnce("\"landed\":1");
      assertThat(depth(Addresses.DEAD_LETTERS)).isZero();
    }
  }

  private static boolean drained() {
    return Stream.of(Addresses.Reaction.values())
        .allMatch(reaction -> depth(reaction.address()) == 0);
  }

  /** Installs a plugin that keeps its input in the file that is returned. */
  private Path plugin(String hook) throws IOException {
    Path record = dir.resolve(hook + ".json");
    Path script = Files.createDirectories(dir.resolve("config/plugins/" + hook)).resolve("record");
    Files.writeString(script, "#!/bin/sh\ncat >> '" + record + "'\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    return record;
  }
}
