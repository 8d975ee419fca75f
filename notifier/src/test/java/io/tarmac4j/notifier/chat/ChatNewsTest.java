package io.tarmac4j.notifier.chat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Asker;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Push;
import io.tarmac4j.notifier.reactions.ConsoleReaction;
import io.tarmac4j.notifier.testing.Events;
import io.tarmac4j.notifier.testing.FakeNetwork;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChatNewsTest {
  @ParameterizedTest
  @CsvSource({
    "'[gitea:a/b];irc_channels = #dev;[gitea:a/c]', true, true",
    "'irc_channels = #dev;[gitea:a/b]', true, true",
    "'irc_channels = #dev;[gitea:a/b];[gitea:a/c]', false, true",
    "'[lp:widget];irc_channels = #dev', false, false"
  })
  void onlyAPrivateRepositorysOwnChannelsAndTheConsoleHearOfItsProposals(
      String lines, boolean inChannel, boolean onConsole, @TempDir Path home) {
    String shared = "[Tarmac];irc_server = irc://irc.invalid;forge_url = https://git.invalid;";
    Target target =
        Config.parse((shared + lines).replace(';', '\n'), Dirs.under(home)).targets().get(0);
    Event event =
        Events.landed("Secret", "a")
            .about(Events.CHANGE, true)
            .people("ada", List.of(new Asker("grace", "#dev")))
            .push(new Push(1, 9, List.of(), List.of()))
            .build();
    var news = new ChatNews(event, target, new FakeNetwork("irc"));
    var console = new ByteArrayOutputStream();

    new ConsoleReaction(new PrintStream(console, true, UTF_8)).react(event, target);

    assertThat(news.in(new Channel("#dev", null), TextStyle.PLAIN).isPresent())
        .isEqualTo(inChannel);
    assertThat(news.people()).isEqualTo(inChannel ? List.of() : List.of("grace"));
    assertThat(console.toString(UTF_8).contains("Secret")).isEqualTo(onConsole);
  }
}
