package io.tarmac4j.notifier.chat;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import io.tarmac4j.notifier.chat.CommandFilter.Answer;
import io.tarmac4j.notifier.chat.CommandFilter.Relay;
import io.tarmac4j.notifier.chat.CommandFilter.Silence;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandFilterTest {
  private Instant now = Instant.EPOCH;
  private final CommandFilter filter =
      new CommandFilter(
          Config.parse("[lp:widget]", Dirs.under(Path.of("unused"))), () -> "tarmac", () -> now);

  @ParameterizedTest
  @ValueSource(strings = {"!land 42", "tarmac: land 42", "Tarmac, !LAND 42"})
  void aCommandIsMarkedOrAddressed(String text) {
    var land = new Relay(Request.of(RequestType.LAND, null, "42"));

    assertThat(hear("ada", "#dev", text)).isEqualTo(land);
    assertThat(hear("ada", "tarmac", "land 42")).isEqualTo(land);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "land 42",
        "!weather",
        "!stats",
        "!roll",
        "!merge",
        "!",
        "",
        "tarmac2: land 42",
        "say !land 42"
      })
  void allElseInAChannelGetsSilence(String text) {
    assertThat(hear("ada", "#dev", text)).isEqualTo(new Silence());
  }

  @Test
  void aMistakeGetsOneHelpfulLine() {
    assertThat(hear("ada", "#dev", "!land").toString()).contains("usage: !land");
    assertThat(hear("ada", "#dev", "tarmac: lnad 42").toString()).contains("!help");
  }

  @ParameterizedTest
  @CsvSource({
    "!lnad 1, land",
    "!statuss, status",
    "!r+, land",
    "@tarmac r=ada, land",
    "tarmac: r-, cancel",
    "tarmac: retyr, retry",
    "tarmac: cance 1, cancel",
    "tarmac: treeclosed=5, pause"
  })
  void aNearMissOrAWordOfBorsGetsAHintAndIsNotObeyed(String text, String meant) {
    assertThat(hear("ada", "#dev", text).toString()).contains("Answer", "did you mean !" + meant);
  }

  @Test
  void aFloodGetsOneWarningWhateverTheNickAndOthersAreStillHeard() {
    for (int i = 0; i < CommandFilter.BURST; i++) {
      assertThat(hear("ada" + i, "#dev", "!status")).isInstanceOf(Relay.class);
    }

    assertThat(hear("ada", "#dev", "!status")).isInstanceOf(Answer.class);
    assertThat(hear("ada", "#dev", "!status")).isInstanceOf(Silence.class);
    assertThat(
            filter.respond(
                new ChatMessage(
                    new ChatUser("irc", "grace", "g@other", null), "#dev", false, "!status", "1")))
        .isInstanceOf(Relay.class);
    now = now.plusSeconds(2);
    assertThat(hear("ada", "#dev", "!status")).isInstanceOf(Relay.class);
  }

  private CommandFilter.Response hear(String nick, String where, String text) {
    return filter.respond(
        new ChatMessage(
            new ChatUser("irc", nick, "~ada@host", null),
            where,
            where.equals("tarmac"),
            text,
            "1"));
  }
}
