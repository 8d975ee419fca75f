package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.notifier.chat.ChatMessage;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exchanges that neither ngircd nor InspIRCd has, line by line. */
class IrcLoginTest {
  private final SendQueue queue = new SendQueue(Duration.ZERO, () -> 0);
  private final NickServ nickServ = new NickServ(queue);
  private final ServerFeatures server = new ServerFeatures();
  private IrcLogin login = new IrcLogin(settings("sesame"), queue, nickServ);

  @Test
  void readsAListOfCapabilitiesThatTakesTwoLines() throws Exception {
    assertThat(answerTo(":irc.test CAP * LS * :batch sasl=PLAIN,EXTERNAL")).isEmpty();
    assertThat(answerTo(":irc.test CAP * LS :away-notify account-tag"))
        .containsExactly("CAP REQ :batch sasl account-tag");
  }

  @Test
  void triesEachSafeRouteToNickServAndNeverItsNick() throws Exception {
    assertThat(answerTo(":irc.test 904 tarmac :Failed")).containsExactly("CAP END");
    login.identify();
    assertThat(sent()).containsExactly("SQUERY NickServ :IDENTIFY sesame");

    assertThat(answerTo(":irc.test 421 tarmac SQUERY :Unknown"))
        .containsExactly("NICKSERV IDENTIFY sesame");
    assertThat(answerTo(":irc.test 421 tarmac NICKSERV :Unknown"))
        .containsExactly("NS IDENTIFY sesame");
    assertThat(answerTo(":irc.test 421 tarmac NS :Unknown")).isEmpty();
  }

  @Test
  void repeatsThePasswordOnlyIfServicesWereAway() throws Exception {
    login.identify();
    sent();
    login.identify();
    assertThat(sent()).isEmpty();

    answerTo(":irc.test 440 tarmac NickServ :Services are unavailable");
    login.identify();
    assertThat(sent()).hasSize(1);
  }

  @Test
  void endsAnAnswerOfExactlyOneChunkWithAPlus() throws Exception {
    login = new IrcLogin(settings("x".repeat(300 - "tarmac tarmac ".length())), queue, nickServ);

    assertThat(answerTo("AUTHENTICATE +")).hasSize(2).endsWith("AUTHENTICATE +");
  }

  @Test
  void hangsUpRatherThanSpeakUnderAnotherNick() throws Exception {
    var nick = new NickKeeper(settings("sesame"), server, queue, nickServ, true);
    nick.on(line(":irc.test 001 tarmac :Welcome"));

    assertThatThrownBy(() -> nick.on(line(":tarmac!u@h NICK :Guest42")))
        .hasMessageContaining("renamed the bot to Guest42");
  }

  @ParameterizedTest
  @ValueSource(strings = {"307 tarmac ada :has identified", "005 tarmac NETWORK=OFTC :supported"})
  void recognisesANetworkWhoseWhoisHasNoAccount(String sign) throws Exception {
    var queries = new PendingQueries(server, new CompletableFuture<>());
    var accounts = new AccountLookup("tarmac", server, queue, queries);
    var ada = new IrcUser("ada", "a", "host").withAccount(null);
    var message = new ChatMessage(ada, "#dev", false, "!land 1", accounts.messageId());
    var found = new FutureTask<>(() -> accounts.of(message));
    new Thread(found).start();

    assertThat(queue.take().lines()).containsExactly("WHOIS ada");
    for (String text : List.of("311 tarmac ada a host * :Ada", sign, "318 tarmac ada :End")) {
      server.on(line(":irc.test " + text));
      queries.on(line(":irc.test " + text));
    }

    assertThat(found.get()).isEqualTo(new AccountLookup.Login(null, true));
    assertThat(found.get().whyNoAccount()).contains("lander_masks").doesNotContain("logged in");
  }

  @Test
  void readsTagsAndKnowsHistoryByItsTime() {
    var line = line("@account=a\\\\b\\sc;time=2020-01-01T00:00:00.000Z :n!u@h PRIVMSG #dev :@x y");

    assertThat(line.tags()).containsEntry("account", "a\\b c");
    assertThat(line.last()).isEqualTo("@x y");
    assertThat(line.isReplay(Instant.parse("2020-01-01T00:00:01Z"))).isTrue();
    assertThat(line.isReplay(Instant.parse("2020-01-01T00:00:00Z"))).isFalse();
  }

  private static IrcSettings settings(String password) {
    var url = URI.create("irc://irc.test");
    return new IrcSettings(url, "tarmac", null, password, null, Map.of(), Duration.ZERO);
  }

  private static IrcLine line(String text) {
    return IrcLine.parse(text).orElseThrow();
  }

  private List<String> answerTo(String text) throws IOException {
    nickServ.on(line(text));
    login.on(line(text));
    return sent();
  }

  private List<String> sent() {
    return Stream.generate(queue::poll)
        .takeWhile(Objects::nonNull)
        .flatMap(next -> next.lines().stream())
        .toList();
  }
}
