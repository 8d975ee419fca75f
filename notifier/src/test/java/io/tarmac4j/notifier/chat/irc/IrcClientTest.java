package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatProbe;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Ngircd;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IrcClientTest {
  @TempDir Path dir;
  private final List<IrcClient> links = new ArrayList<>();
  private Ngircd server;
  private Chatter ada;

  @BeforeEach
  void startServer() throws IOException {
    server = new Ngircd(dir);
    ada = server.join("ada", "#dev");
  }

  @AfterEach
  void stopServer() throws IOException {
    links.forEach(IrcClient::close);
    if (server != null) {
      server.close();
    }
  }

  @Test
  void textArrivesAsTextAndNothingElse() throws IOException {
    link().announce("#dev", List.of("a\r\nTOPIC #dev :new", "\001ACTION waves\001", "QUIT"));

    ada.sync();
    assertThat(ada.heard()).containsExactly("a TOPIC #dev :new", " ACTION waves", "QUIT");
    assertThat(ada.lines()).noneMatch(line -> line.matches("\\S+ (TOPIC|QUIT) .*"));
  }

  @Test
  void joinsWithTheChannelsKey() throws IOException {
    ada.send("MODE #dev +k sesame");
    ada.sync();
    try (var keyless = link()) {
      assertThatThrownBy(() -> keyless.announce("#dev", List.of("hello")))
          .hasMessageContainingAll("#dev", "+k");
    }

    link("sesame", null).announce("#dev", List.of("hello"));

    assertThat(ada.awaitHeard("hello")).isEqualTo("hello");
  }

  @Test
  void aModeratedChannelRefusesUntilTheBotIsVoiced() {
    ada.send("MODE #dev +m");
    ada.sync();
    var link = link();
    assertThatThrownBy(() -> link.announce("#dev", List.of("one")))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("cannot speak in #dev");

    ada.send("MODE #dev +v tarmac");
    announceWhenPossible(link, "two");

    ada.sync();
    assertThat(ada.heard()).containsExactly("two");
  }

  @Test
  void comesBackAfterAKick() throws IOException {
    var link = link();
    link.announce("#dev", List.of("one"));
    ada.send("KICK #dev tarmac :out");
    ada.sync();

    announceWhenPossible(link, "two");

    ada.sync();
    assertThat(ada.heard()).containsExactly("one", "two");
  }

  @Test
  void waitsForItsNickAndTakesNoOther() throws IOException {
    var first = link();
    first.announce("#dev", List.of("first"));
    var second = link();
    assertThatThrownBy(() -> second.announce("#dev", List.of("too soon")))
        .hasMessageContaining("the nick tarmac is in use");

    first.close();
    announceWhenPossible(second, "second");

    ada.sync();
    assertThat(ada.heard()).containsExactly("first", "second");
    assertThat(ada.lines())
        .filteredOn(line -> line.contains("~tarmac@"))
        .allMatch(line -> line.startsWith(":tarmac!"));
  }

  @Test
  void identifiesToNickServWhereThereIsNoSasl() throws IOException {
    var services = server.services();

    link("", "open sesame").open();

    assertThat(services.awaitToldNickServ("IDENTIFY")).endsWith("NickServ :IDENTIFY open sesame");
  }

  @Test
  void anAccountCountsOnlyNowAndOnlyForTheOneWhoSpoke() throws Exception {
    var services = server.services();
    var link = link();
    link.announce("#dev", List.of("hello"));
    var heard = new LinkedBlockingQueue<ChatMessage>();
    link.onMessage(heard::add);
    ada.say("tarmac", "\001VERSION\001");
    ada.say("#dev", "\001ACTION waves\001");
    ada.say("Tarmac", "land 1");
    ChatMessage said = heard.take();
    assertThat(said)
        .extracting("conversation", "direct", "text")
        .containsExactly("ada", true, "land 1");
    assertThat(link.login(said).account()).isNull();

    services.logIn("ada", "lovelace");
    assertThat(link.login(said).account()).isEqualTo("lovelace");
    var earlier = new IrcUser("ada", "~earlier", "127.0.0.1").withAccount(null);
    assertThat(link.login(new ChatMessage(earlier, "ada", true, "", said.id())).account()).isNull();

    ada.send("PART #dev");
    ada.sync();
    assertThatThrownBy(() -> link.login(said)).hasMessageContaining("or left");
  }

  @Test
  void theProbeLeavesANickInUseAloneAndSaysWhatItDidNotTry() throws IOException {
    var link = link();
    link.announce("#dev", List.of("hello"));

    ChatProbe probe = new IrcProbe(link.settings()).run();
    assertThat(probe.complete()).isFalse();
    assertThat(probe.text()).contains("in use", "not tried");

    server.stop();
    assertThatThrownBy(new IrcProbe(link.settings())::run).hasMessageContaining("no connection");
  }

  private IrcClient link() {
    return link("", null);
  }

  private IrcClient link(String key, String accountPassword) {
    var link =
        new IrcClient(
            new IrcSettings(
                server.url(),
                "tarmac",
                null,
                accountPassword,
                null,
                Map.of("#dev", key),
                Duration.ofMillis(50)));
    links.add(link);
    return link;
  }

  private static void announceWhenPossible(IrcClient link, String text) {
    await()
        .atMost(Chatter.PATIENCE)
        .ignoreException(IOException.class)
        .untilAsserted(() -> link.announce("#dev", List.of(text)));
  }
}
