package io.tarmac4j.notifier.chat.irc;

import static io.tarmac4j.notifier.testing.Events.landed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.testing.RouteTest;
import io.tarmac4j.notifier.Notifier;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Events;
import io.tarmac4j.notifier.testing.Ngircd;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From an event on the broker to a line in a channel. */
class AnnouncingTest extends RouteTest {
  private static final Address QUEUE = Addresses.Reaction.IRC.address();
  private static final String HEAD = "widget: Ada main * r1a2b3c4 widget/a:";

  @TempDir Path dir;
  private Ngircd server;
  private Chatter ada;
  private Notifier notifier;

  @BeforeEach
  void startServer() throws IOException {
    server = new Ngircd(dir);
    ada = server.join("ada", "#dev", "#ops");
  }

  @AfterEach
  void stop() throws IOException {
    if (server != null) {
      notifier.close();
      server.close();
    }
  }

  @Test
  void whatWasOwedWhileTheServerWasDownIsSaidInOrder() throws Exception {
    start("#dev", true);
    announce(landed("before", "a"));
    awaitSaid();

    server.stop();
    await()
        .atMost(Chatter.PATIENCE)
        .until(() -> context.getRouteController().getRouteStatus("react-irc").isStopped());
    List.of("one", "two", "three").forEach(log -> announce(landed(log, "a")));
    ada = server.restartFor("ada", "#dev");

    awaitSaid();
    assertThat(ada.heard()).containsExactly(HEAD + " one", HEAD + " two", HEAD + " three");
  }

  @Test
  void aCommitMessageArrivesAsTextAndNothingElse() throws Exception {
    String japanese = "日本語の文章です。".repeat(75);
    start("#dev", true);

    announce(landed("x\rQUIT :\001VERSION\001\r\n" + japanese, "a"));

    awaitSaid();
    var heard = ada.heard();
    assertThat(heard).startsWith(HEAD, "widget: x", "widget: QUIT : VERSION");
    assertThat(String.join("", heard.subList(3, heard.size())).replace("widget: ", ""))
        .isEqualTo(japanese);
    assertThat(japanese.getBytes(UTF_8)).hasSizeGreaterThan(2000);
  }

  @Test
  void aModeratedChannelGetsItsNewsLaterInOrderAndAnotherGetsItOnce() throws Exception {
    ada.send("MODE #ops +m");
    ada.sync();
    start("#ops #dev", true);

    List<String> news = List.of("one", "two", "three");
    news.forEach(log -> announce(landed(log, "a")));
    ada.awaitHeard("three");
    ada.send("MODE #ops +v tarmac");

    awaitSaid();
    assertThat(ada.lines())
        .filteredOn(line -> line.contains("PRIVMSG"))
        .extracting(line -> line.replaceAll(".* (#\\w+) .* ", "$1 "))
        .containsExactly(
            "#dev one", "#dev two", "#dev three", "#ops one", "#ops two", "#ops three");
  }

  @Test
  void withoutTheNickANotifierLeavesEventsToWhoeverHasIt() throws Exception {
    var twin = server.join("tarmac");
    start("#dev", true);
    Event event = landed("news", "a").build();

    send(QUEUE, event);
    assertThat(receive(QUEUE, Event.class)).isEqualTo(event);

    twin.close();
    ada.awaitLine(":tarmac!~tarmac@127.0.0.1 JOIN");
  }

  @Test
  void aRunThatEndsJoinsOnlyToSpeakAndTakesNoCommands() throws Exception {
    start("#dev", false);
    announce(landed("secret", "a").about(Events.CHANGE, true));
    awaitSaid();
    assertThat(ada.lines()).noneMatch(line -> line.startsWith(":tarmac"));

    announce(landed("one", "a"));
    awaitSaid();
    ada.say("#dev", "!help");
    announce(landed("two", "a"));
    awaitSaid();
    notifier.close();

    ada.awaitLine("QUIT");
    assertThat(ada.heard()).containsExactly(HEAD + " one", HEAD + " two");
  }

  private void start(String channels, boolean takesCommands) throws Exception {
    String text =
        """
        [Tarmac]
        irc_server = %s
        irc_colors = false
        [git:widget]
        url = unused
        irc_channels = %s
        """;
    var config = Config.parse(text.formatted(server.url(), channels), Dirs.under(dir));
    var out = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    notifier = new Notifier(config, new Forges(config), Plugins.load(config), out, takesCommands);
    context.addRoutes(notifier.routes());
  }

  private void announce(Event.Builder event) {
    send(QUEUE, event.build());
  }

  private void awaitSaid() {
    await().atMost(Chatter.PATIENCE).until(() -> depth(QUEUE) == 0);
    ada.sync();
  }
}
