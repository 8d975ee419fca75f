package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IrcUserTest {
  private static final Target TARGET =
      Config.parse(
              "[lp:widget]\nlanders = Ada, b[1]\nlander_masks = *!?ops@*.example.org",
              Dirs.under(Path.of("unused")))
          .targets()
          .get(0);

  private final IrcUser ada = new IrcUser("ada", "~a", "host");

  @Test
  void theAccountMakesALanderAndTheNickDoesNot() {
    assertThat(ada.isLander(TARGET, "ada", CaseMapping.ASCII)).isTrue();
    assertThat(ada.isLander(TARGET, "grace", CaseMapping.ASCII)).isFalse();
    assertThat(ada.isLander(TARGET, null, CaseMapping.ASCII)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "~ops, Gate.Example.org, true",
    "~ops, gate.example.org.example.net, false",
    "~ops, gate-example.org, false",
    "ops, gate.example.org, false"
  })
  void aMaskIsAGlobOverTheWholeSender(String user, String host, boolean lander) {
    assertThat(new IrcUser("any", user, host).isLander(TARGET, null, CaseMapping.ASCII))
        .isEqualTo(lander);
  }

  @Test
  void accountsFoldAsTheServerSays() {
    assertThat(ada.isLander(TARGET, "B{1}", CaseMapping.named("rfc1459"))).isTrue();
    assertThat(ada.isLander(TARGET, "B{1}", CaseMapping.named("ascii"))).isFalse();
    assertThat(ada.isLander(TARGET, "B{1}", CaseMapping.named(""))).isFalse();
  }
}
