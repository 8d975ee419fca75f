package io.tarmac4j.notifier.chat;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemoteAddressesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /srv/git/w.git         | /srv/git/w.git has no branch x         | (remote) has no branch x
          file:///srv/w.git      | cannot read "/srv/w.git/HEAD"          | cannot read "(remote)"
          git@forge:team/w.git   | git@forge:team/w.git: denied           | (remote): denied
          forge:team/w.git       | cannot list forge:team/w.git           | cannot list (remote)
          ssh://git/w.git        | git:w: connect to git port 22: refused | git:w: connect to (remote): refused
          https://10.0.0.1:81/w  | no route to 10.0.0.1:81.               | no route to (remote).
          /w.git                 | GET https://api.test/x?y=1: 503        | GET (remote): 503
          /w.git                 | no proposal https://typed.test/1       | no proposal https://typed.test/1
          /w.git                 | paused by @ada:hs.test: release        | paused by @ada:hs.test: release
          """)
  void anAddressIsHiddenAndNothingElse(String url, String reply, String shown) {
    var config = Config.parse("[git:w]\nurl = " + url, Dirs.under(Path.of("unused")));

    assertThat(new RemoteAddresses(config).hide(reply, "!land https://typed.test/1"))
        .isEqualTo(shown);
  }
}
