package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Inspircd;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The client against InspIRCd and Atheme: one network with IRCv3 capabilities, and one without. */
class RealNetworkTest {
  private static final Duration QUICK = Duration.ofMillis(50);
  private static final List<Inspircd> SERVERS = new ArrayList<>();
  private static final List<Chatter> ADAS = new ArrayList<>();
  private static int tests;

  private final List<IrcClient> clients = new ArrayList<>();
  private final BlockingQueue<ChatMessage> messages = new LinkedBlockingQueue<>();
  private Inspircd server;
  private Chatter ada;
  private String channel;

  @BeforeAll
  static void startServers(@TempDir Path dir) throws IOException {
    for (String modules : List.of(Inspircd.IRCV3, "")) {
      var server = new Inspircd(dir.resolve("net" + SERVERS.size()), modules);
      SERVERS.add(server);
      server.member("tarmac").close();
      ADAS.add(server.member("ada"));
    }
  }

  @AfterAll
  static void stopServers() throws IOException {
    for (Inspircd server : SERVERS) {
      server.close();
    }
  }

  @BeforeEach
  void nameChannel() {
    channel = "#dev" + ++tests;
  }

  @AfterEach
  void disconnect() {
    clients.forEach(IrcClient::close);
    server.awaitWhois("tarmac", " 401 ");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void historyThatAChannelReplaysIsNoCommandAtAJoinOrARejoin(boolean ircv3) throws Exception {
    use(ircv3, "+H 20:1h");
    ada.say(channel, "!land old");
    ada.sync();
    var bot = connected(null);
    ada.say(channel, "!land new");
    assertThat(next().text()).isEqualTo("!land new");

    ada.send("KICK " + channel + " tarmac");
    ada.sync();
    announceWhenPossible(bot, "back");
    ada.say(channel, "last");

    assertThat(next().text()).isEqualTo("last");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCommandUnderALandersNickDoesNotBecomeHersWhenSheTakesItBack(boolean ircv3)
      throws Exception {
    use(ircv3, "+n");
    var bot = connected(null);
    Chatter other = server.join("other" + tests, channel);
    rename(ada, "away");
    rename(other, "ada");
    other.say(channel, "!land 1");
    rename(other, "other" + tests);
    rename(ada, "ada");
    ada.say(channel, "!land 2");

    ChatMessage theirs = next();
    if (ircv3) {
      assertThat(bot.login(theirs).account()).isNull();
    } else {
      assertThatThrownBy(() -> bot.login(theirs)).hasMessageContaining("changed your nick");
    }
    assertThat(bot.login(next()).account()).isEqualTo("ada");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void logsInWhenServicesReturnAndTellsNobodyElseThePassword(boolean ircv3) throws Exception {
    use(ircv3, "+n");
    server.stopServices();
    try (Chatter other = server.join("NickServ")) {
      connected(Inspircd.PASSWORD).announce(channel, List.of("here"));
      other.sync();
      assertThat(other.lines()).noneMatch(line -> line.contains(Inspircd.PASSWORD));
    } finally {
      server.startServices();
    }

    server.awaitWhois("tarmac", "tarmac tarmac :is logged in");
    assertThat(server.whois("tarmac")).as("bot mode").contains(" 335 ");
  }

  @Test
  void aChannelThatBlocksColoursGetsPlainText() throws IOException {
    use(true, "+c");
    var bot = connected(null);

    bot.announce(channel, List.of("\002one\017", "\0030342\017"));
    bot.announce(channel, List.of("\002two\017"));

    ada.sync();
    assertThat(ada.heard()).containsExactly("one", "42", "two");
  }

  @Test
  void aReplyThatTheChannelRefusesGoesPrivately() throws IOException {
    use(true, "+n");
    var bot = connected(null);
    bot.reply(List.of("PRIVMSG " + channel + " :ada: taken"));
    ada.awaitHeard("taken");
    ada.send("MODE " + channel + " +m");
    ada.sync();

    bot.reply(List.of("PRIVMSG " + channel + " :ada: a: 1", "PRIVMSG " + channel + " :ada: b"));

    assertThat(ada.awaitLine(":b")).endsWith("PRIVMSG ada :b");
    assertThat(ada.heard()).containsExactly("ada: taken", "a: 1", "b");
  }

  @Test
  void namesFoldAsTheServerSays() throws Exception {
    channel = "#ops[1]";
    use(true, "+n");
    channel = "#OPS{1}";
    connected(null).announce(channel, List.of("news"));
    ada.say("#ops[1]", "!status");

    assertThat(ada.awaitHeard("news")).isEqualTo("news");
    assertThat(next().conversation()).isEqualTo("#OPS{1}");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aGhostIsReportedAndThenRemoved(boolean ircv3) throws IOException {
    use(ircv3, "+n");
    Chatter ghost = server.join("tarmac");
    var bot = client(server.url(), Inspircd.PASSWORD, QUICK);

    assertThatThrownBy(() -> bot.announce(channel, List.of("early")))
        .hasMessageContaining("the nick tarmac is in use");
    announceWhenPossible(bot, "late");

    ghost.awaitLine("ERROR");
    server.awaitWhois("tarmac", "tarmac tarmac :is logged in");
  }

  @Test
  void aLiveNotifierKeepsTheNick() throws IOException {
    use(true, "+n");
    var first = connected(Inspircd.PASSWORD);
    ada.forget();
    var second = client(server.url(), Inspircd.PASSWORD, QUICK);
    second.open();

    // Longer than the second waits for an answer before it removes a ghost.
    await().during(QUICK.multipliedBy(35)).atMost(Chatter.PATIENCE).until(() -> !second.ready());
    ada.sync();
    assertThat(ada.lines()).noneMatch(line -> line.contains("QUIT"));
    assertThat(second.trouble(channel)).contains("the nick tarmac is in use");

    first.close();
    announceWhenPossible(second, "taken over");
  }

  @Test
  void commandsInARowDoNotFloodAStrictServer() throws Exception {
    use(false, "+n");
    var bot = client(server.strictUrl(), null, Duration.ofSeconds(1));
    bot.announce(channel, List.of("here"));

    for (int i = 0; i < 4; i++) {
      ada.say(channel, "!land " + i);
      assertThat(bot.login(next()).account()).isEqualTo("ada");
      bot.reply(List.of("PRIVMSG " + channel + " :ada: queued " + i));
    }

    ada.awaitHeard("queued 3");
    assertThat(ada.lines()).noneMatch(line -> line.contains("QUIT"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theProbeSaysWhatIsWrong(boolean ircv3) throws IOException {
    use(ircv3, "+R");
    var right = new IrcProbe(settings(server.url(), Inspircd.PASSWORD, QUICK.multipliedBy(20)));
    assertThat(right.run().text()).endsWith("tarmac, logged in, and lets it join " + channel);

    assertThatThrownBy(new IrcProbe(settings(server.url(), "barley", QUICK))::run)
        .hasMessageContainingAll("irc_nickserv_password", "cannot speak in " + channel)
        .hasMessageNotContaining("barley");
  }

  private void use(boolean ircv3, String modes) {
    server = SERVERS.get(ircv3 ? 0 : 1);
    ada = ADAS.get(ircv3 ? 0 : 1);
    ada.send("JOIN " + channel);
    ada.send("MODE " + channel + " " + modes);
    ada.sync();
    ada.forget();
  }

  private IrcSettings settings(URI url, String password, Duration pace) {
    return new IrcSettings(url, "tarmac", null, password, null, Map.of(channel, ""), pace);
  }

  private IrcClient client(URI url, String password, Duration pace) {
    var client = new IrcClient(settings(url, password, pace));
    client.onMessage(messages::add);
    clients.add(client);
    return client;
  }

  private IrcClient connected(String password) {
    var client = client(server.url(), password, QUICK);
    client.open();
    await().pollInterval(QUICK).atMost(Chatter.PATIENCE).until(client::ready);
    return client;
  }

  private ChatMessage next() throws InterruptedException {
    return messages.poll(Chatter.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  private static void rename(Chatter who, String nick) {
    who.send("NICK " + nick);
    who.sync();
  }

  private void announceWhenPossible(IrcClient bot, String text) {
    await()
        .atMost(Chatter.PATIENCE)
        .ignoreException(IOException.class)
        .untilAsserted(() -> bot.announce(channel, List.of(text)));
  }
}
