package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IrcUserTest {
  private static final Target TARGET =
      Config.parse(
              "[lp:widget]\nlanders = Ada\nlander_masks = *!?ops@*.example.org",
              Dirs.under(Path.of("unused")))
          .targets()
          .get(0);

  private final IrcUser ada = new IrcUser("ada", "~a", "host");

  @Test
  void theAccountMakesALanderAndTheNickDoesNot() {
    assertThat(ada.isLander(TARGET, Optional.of("ada"))).isTrue();
    assertThat(ada.isLander(TARGET, Optional.of("grace"))).isFalse();
    assertThat(ada.isLander(TARGET, Optional.empty())).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "~ops, Gate.Example.org, true",
    "~ops, gate.example.org.example.net, false",
    "~ops, gate-example.org, false",
    "ops, gate.example.org, false"
  })
  void aMaskIsAGlobOverTheWholeSender(String user, String host, boolean lander) {
    assertThat(new IrcUser("any", user, host).isLander(TARGET, Optional.empty())).isEqualTo(lander);
  }

  @Test
  void onlyPeoplesTextToAChannelOrTheBotIsAMessage() {
    assertThat(ada.message("#dev", "\001ACTION x", "tarmac")).isEmpty();
    assertThat(ada.message("tarmac", "\001VERSION\001", "tarmac")).isEmpty();
    assertThat(ada.message("@#dev", "!land 1", "tarmac")).isEmpty();
    assertThat(new IrcUser("irc.test", "", "").message("#dev", "!land 1", "tarmac")).isEmpty();

    var direct = ada.message("Tarmac", "land 1", "tarmac").orElseThrow();
    assertThat(direct.direct()).isTrue();
    assertThat(direct.conversation()).isEqualTo("ada");
    assertThat(IrcUser.of(direct.sender())).isEqualTo(ada);
  }
}
