package io.tarmac4j.model.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as they were written for Tarmac. */
class TarmacConfigTest {
  @TempDir Path home;

  private Config parse(String keys) {
    return Config.parse("[git:gadget]\nurl = /srv/gadget.git\n" + keys, Dirs.under(home));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "allowed_contributors = devs  # no longer ada",
        "allowed_contributors = devs #ada",
        "allowed_contributors = devs# not ada",
        "allowed_contributors = devs,#ada@example.org",
        "allowed_contributors = devs\n  bo ; not ada",
        "landers = bo # later: ada",
        "lander_masks = bo!*@* #ada!*@*",
        "sandbox_read = /opt # not /etc, /home",
        "sandbox_write = /opt ;/etc, /home"
      })
  void aCommentNeverJoinsAListThatGrantsSomething(String line) {
    assertThatThrownBy(() -> parse(line))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("line 3")
        .satisfies(
            error -> assertThat(error.getMessage()).containsOnlyOnce("a comment needs a line"));
  }

  @Test
  void itemsMayStillHoldThoseCharacters() {
    Target target =
        parse("allowed_contributors = a#b@example.org\n  # not ada\n  bo\nsandbox_read = /opt/C#")
            .target("gadget");

    assertThat(target.get(Keys.ALLOWED_CONTRIBUTORS)).containsExactly("a#b@example.org", "bo");
    assertThat(target.get(Keys.SANDBOX_READ)).containsExactly(Path.of("/opt/C#"));
  }

  @Test
  void aTargetsLogFileIsIgnoredWithAWarning() {
    Config config = parse("log_file = /elsewhere.log");

    assertThat(config.warnings()).singleElement().asString().contains("log_file is ignored");
    assertThat(config.get(Keys.LOG_FILE)).hasFileName("tarmac.log");
  }

  @Test
  void anUnknownTemplateFieldIsAWarning() {
    assertThat(
            parse("commit_message_template = <commit_message> <reveiwer> %%(autor)s <a@b.c>")
                .warnings())
        .singleElement()
        .asString()
        .contains("line 3", "no field <reveiwer>, %%(autor)s,");
    assertThat(parse("commit_message_template = <commit_message> %%(author)s").warnings())
        .isEmpty();
  }
}
