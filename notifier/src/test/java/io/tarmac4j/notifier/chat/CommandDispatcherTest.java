package io.tarmac4j.notifier.chat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.ChatCommand;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.notifier.chat.irc.IrcUser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandDispatcherTest {
  private static final Config CONFIG =
      Config.parse(
          """
          [lp:widget]
          irc_channels = #Widget, #all
          landers = Ada
          [lp:gadget]
          irc_channels = #gadget, #all
          landers = grace
          lander_masks = *!?ops@*.example.org
          [lp:quiet]
          """,
          Dirs.under(Path.of("unused")));

  private final List<Request> asked = new ArrayList<>();
  private CommandDispatcher.Accounts accounts = sender -> Optional.of("ada");
  private IrcUser sender = new IrcUser("ada_", "~a", "host");

  @Test
  void aChannelsOnlyTargetIsMeantAndTheAccountIsRecorded() {
    assertThat(say("#widget", "land 42")).isEqualTo("done");

    assertThat(asked)
        .extracting(Request::target, Request::proposal, Request::requester, Request::channel)
        .containsExactly(tuple("lp:widget", "42", "ada", "#widget"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"land 1", "try 1", "cancel 1", "retry 1", "pause", "resume", "poll"})
  void aLandersNickWithoutTheAccountChangesNothing(String command) {
    sender = new IrcUser("ada", "~a", "host");
    accounts = anyone -> Optional.empty();

    assertThat(say("#widget", command)).startsWith("refused").contains("not logged in");
    assertThat(asked).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'#gadget', land 1, refused",
    "'#all', land gadget 1, refused",
    "tarmac, land lp:gadget 1, refused",
    "'#gadget', land widget 1, lp:widget takes no commands from here",
    "'#gadget', status widget, lp:widget takes no commands from here",
    "tarmac, status quiet, lp:quiet takes no commands from here",
    "'#all', land 1, name the target",
    "tarmac, status, name the target"
  })
  void noCommandReachesATargetThatItShouldNot(String where, String command, String answer) {
    assertThat(say(where, command)).startsWith(answer);
    assertThat(asked).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"#all", "tarmac"})
  void withoutATargetOnlyTheLandersOwnAreMeant(String where) {
    say(where, "pause release day");

    assertThat(asked).extracting(Request::target).containsExactly("lp:widget");
  }

  @ParameterizedTest
  @CsvSource({
    "~ops, Gate.Example.org, 1",
    "~ops, gate.example.org.example.net, 0",
    "~ops, gate-example.org, 0",
    "ops, gate.example.org, 0"
  })
  void aMaskIsAGlobOverTheWholeSender(String user, String host, int requests) {
    sender = new IrcUser("any", user, host);

    say("#gadget", "land 1");

    assertThat(asked).hasSize(requests);
  }

  @Test
  void whenTheAccountCannotBeCheckedOnlyStatusWorks() {
    accounts =
        anyone -> {
          throw new IOException("no answer");
        };

    assertThat(say("#widget", "land 1")).contains("nothing was done");
    assertThat(say("#widget", "status")).isEqualTo("done");
    assertThat(asked).hasSize(1);
  }

  private String say(String where, String text) {
    CommandDispatcher.Router router =
        request -> {
          asked.add(request);
          return Optional.of(Reply.done("done"));
        };
    return new CommandDispatcher(CONFIG, accounts, router)
        .dispatch(
            new ChatMessage(sender, where, text), ChatCommand.parse(text, CONFIG).orElseThrow());
  }
}
