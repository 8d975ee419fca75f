package io.tarmac4j.notifier.chat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.ChatCommand;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.notifier.testing.FakeNetwork;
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
          landers = ada
          [lp:gadget]
          irc_channels = #gadget, #all
          landers = grace
          [lp:quiet]
          """,
          Dirs.under(Path.of("unused")));

  private final List<Request> asked = new ArrayList<>();
  private FakeNetwork network = new FakeNetwork("irc");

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
    network.account = "nobody";

    assertThat(say("#widget", command)).startsWith("refused").endsWith("(a hint)");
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
    "'#all', land https://forge.test/gadget/1, refused",
    "'#all', land https://forge.test/other/1, name the target",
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

  @Test
  void aUrlNamesItsTarget() {
    say("#all", "land https://forge.test/widget/1");

    assertThat(asked).extracting(Request::target).containsExactly("lp:widget");
  }

  @Test
  void aMessageHasOneRequestIdWhicheverNotifierGetsIt() {
    say("#widget", "land 1");
    say("#widget", "land 1");

    assertThat(asked.get(0).id()).isNotNull().isEqualTo(asked.get(1).id());
  }

  @Test
  void aChannelOfTheSameNameOnAnotherNetworkReachesNothing() {
    network = new FakeNetwork("other");

    assertThat(say("#widget", "land 1")).isEqualTo("no target takes commands from here");
    say("tarmac", "land widget 1");
    assertThat(asked)
        .extracting(Request::channel)
        .containsExactly("other-dm:ada_")
        .allMatch(Channel::isDirect);
  }

  @Test
  void whenTheAccountCannotBeCheckedOnlyStatusWorks() {
    network.down = true;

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
    return new CommandDispatcher(
            CONFIG, network, router, (target, url) -> url.contains(target.repository()))
        .dispatch(
            new ChatMessage(
                new ChatUser(network.name(), "ada_", "a", null),
                where,
                where.equals("tarmac"),
                text,
                "1"),
            ChatCommand.parse(text, CONFIG).orElseThrow());
  }
}
