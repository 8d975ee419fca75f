package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** ngircd has no SASL, so these are the exchanges of the IRCv3 specification, line by line. */
class IrcLoginTest {
  private final List<String> sent = new ArrayList<>();

  @Test
  void logsInBySaslAndThenLeavesNickServAlone() throws Exception {
    var login = begin("sesame");
    assertThat(sent).startsWith("CAP REQ :sasl", "NICK tarmac");

    assertThat(answerTo(login, ":irc.test CAP tarmac ACK :sasl"))
        .containsExactly("AUTHENTICATE PLAIN");
    assertThat(answerTo(login, "AUTHENTICATE +"))
        .containsExactly("AUTHENTICATE dGFybWFjAHRhcm1hYwBzZXNhbWU=");
    assertThat(answerTo(login, ":irc.test 903 tarmac :Success")).containsExactly("CAP END");
    assertThat(answerTo(login, ":irc.test 001 tarmac :Welcome")).isEmpty();
    assertThat(login.registered()).isTrue();
  }

  @Test
  void turnsToNickServWhenSaslFails() throws Exception {
    var login = begin("sesame");

    assertThat(answerTo(login, ":irc.test 904 tarmac :Failed")).containsExactly("CAP END");
    assertThat(answerTo(login, ":irc.test 001 tarmac :Welcome"))
        .containsExactly("PRIVMSG NickServ :IDENTIFY sesame");
  }

  @Test
  void endsAnAnswerOfExactlyOneChunkWithAPlus() throws Exception {
    var login = begin("x".repeat(300 - "tarmac tarmac ".length()));

    assertThat(answerTo(login, "AUTHENTICATE +")).hasSize(2).endsWith("AUTHENTICATE +");
  }

  @Test
  void hangsUpRatherThanSpeakUnderAnotherNick() throws Exception {
    var login = begin("sesame");
    answerTo(login, ":irc.test 001 tarmac :Welcome");

    assertThatThrownBy(() -> answerTo(login, ":tarmac!u@h NICK :Guest42"))
        .hasMessageContaining("renamed the bot to Guest42");
  }

  private IrcLogin begin(String password) {
    var server = URI.create("irc://irc.test");
    var login =
        new IrcLogin(
            new IrcSettings(server, "tarmac", null, password, null, Map.of(), Duration.ZERO),
            sent::add);
    login.begin();
    return login;
  }

  private List<String> answerTo(IrcLogin login, String line) throws IOException {
    sent.clear();
    login.on(IrcLine.parse(line).orElseThrow());
    return sent;
  }
}
