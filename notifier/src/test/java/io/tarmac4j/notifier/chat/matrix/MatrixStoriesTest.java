package io.tarmac4j.notifier.chat.matrix;

import static io.tarmac4j.notifier.chat.matrix.MatrixApi.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.testing.Programs;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatStories;
import io.tarmac4j.notifier.testing.Events;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The stories on Matrix, and those that only Matrix has. */
class MatrixStoriesTest extends ChatStories {
  private static final String ADA = "@ada:hs.test";

  private FakeMatrixApi api;
  private FakeHomeserver server;
  private FakeRoom dev;

  @Test
  void nothingFromBeforeAJoinOrARejoinIsACommandAndAGapLosesNothing() {
    server.change(
        () -> {
          server.kick(dev);
          say("ada", "!land while-away");
        });
    awaitBot();
    server.change(() -> IntStream.range(0, 8).forEach(i -> say("ada", "!land " + i)));
    awaitLines(8);
    server.change(() -> server.repeatsOnce = true);
    say("ada", "!land last");

    awaitLines(9);
    assertThat(requests)
        .extracting(Request::proposal)
        .containsExactly("0", "1", "2", "3", "4", "5", "6", "7", "last");
  }

  @Test
  void editsQuotesAndNoticesAreNoCommandsAndAMentionAddressesTheBot() {
    var edit = Map.of("rel_type", "m.replace", "event_id", "$1");
    String mention = "<a href=\"https://matrix.to/#/@tarmac:hs.test\">Merge Bot</a>: land pill";
    List.of(
            Map.of("msgtype", "m.text", "body", "!land edit", "m.relates_to", edit),
            Map.of("msgtype", "m.notice", "body", "!land notice"),
            Map.<String, String>of(),
            Map.of("msgtype", "m.text", "body", "> <@eve:hs.test> !land quote\n\nno\n!land late"),
            Map.of("msgtype", "m.text", "body", "```\n!land code\n```"),
            Map.of("msgtype", "m.text", "body", "> <@eve:hs.test> please\n\n!land reply"),
            Map.of("msgtype", "m.text", "body", "Merge Bot: land pill", "formatted_body", mention))
        .forEach(content -> server.add(dev, ADA, "m.room.message", json(content)));

    until(() -> heard().contains(ADA + ": did land pill"));
    assertThat(requests).extracting(Request::proposal).containsExactly("reply", "pill");
  }

  @Test
  void inAnEncryptedRoomItSaysOnceThatItCannotRead() {
    server.change(() -> dev.encrypted = true);
    for (String type : List.of("m.room.encryption", "m.room.encrypted", "m.room.encrypted")) {
      server.add(dev, ADA, type, json(Map.of("algorithm", "m.megolm.v1.aes-sha2")));
    }
    say("ada", "!poll");

    assertThat(awaitLines(2)).containsExactly(MatrixSync.CANNOT_READ, ADA + ": did poll null");
  }

  @Test
  void aSecondNotifierReplaysNothingAndRepeatsNothing() throws Exception {
    say("ada", "!land before");
    awaitLines(1);
    var seen = new CopyOnWriteArrayList<ChatMessage>();
    try (ChatNetwork second = MatrixNetwork.of(config(api.keys())).orElseThrow()) {
      second.listen(null, seen::add);
      second.open();
      until(second::ready);
      say("ada", "!land after");
      awaitLines(2);
      until(() -> !seen.isEmpty());
      second.reply(seen.get(0), "again");
      var landed = Events.landed("Fix it", "a").build();
      publish(landed);
      awaitLines(3);

      var channel = new Channel(Channel.MATRIX, dev.alias, null);
      second.announce(channel, landed.id(), style -> new Announcement("", List.of("again")));
    }

    assertThat(seen).extracting(ChatMessage::text).containsExactly("!land after");
    assertThat(heard()).hasSize(3).noneMatch(line -> line.contains("again"));
  }

  @Test
  void newsWaitsOutAnOutageAndUsersTextStaysText() {
    server.change(() -> api.down = true);
    publish(Events.landed("<script>@room & co", "a").build());
    publish(Events.landed("x".repeat(100_000), "a").build());
    until(() -> context.getRouteController().getRouteStatus("react-matrix").isStopped());
    api.down = false;

    assertThat(awaitLines(2).get(0)).isEqualTo(LANDING + "<script>@room & co");
    JsonNode first = server.sent(dev).get(0);
    assertThat(first.path("formatted_body").asText())
        .startsWith("<b>widget:</b> ")
        .endsWith("&lt;script&gt;@room &amp; co");
    assertThat(first.path("m.mentions")).isEmpty();
  }

  @Test
  void theProbeSaysWhatIsWrong() throws IOException {
    assertThat(probe(api.keys())).endsWith("takes @tarmac:hs.test, and lets it join #dev:hs.test");
    assertThatThrownBy(() -> probe(api.keys().replace("syt_", "old_")))
        .hasMessageContaining("matrix_token");

    server.change(
        () -> {
          dev.inviteOnly = true;
          server.kick(dev);
        });
    assertThatThrownBy(() -> probe(api.keys())).hasMessageContaining("invite @tarmac:hs.test");
    server.invite(dev);
    awaitBot();
  }

  private String probe(String keys) throws IOException {
    try (ChatNetwork network = MatrixNetwork.of(config(keys)).orElseThrow()) {
      return network.probe().text();
    }
  }

  @Override
  protected String startServer() throws IOException {
    api = new FakeMatrixApi();
    server = api.state;
    dev = server.room("#dev:hs.test", room -> room.members.addAll(List.of(ADA, name("eve"))));
    say("ada", "!land from-before-the-bot");
    // The target is on IRC too, whose server is away all the time.
    return api.keys() + "irc_server = irc://127.0.0.1:" + Programs.freePort();
  }

  @Override
  protected void stopServer() {
    api.close();
  }

  @Override
  protected String targetKeys() {
    return "irc_channels = #dev\nmatrix_rooms = #dev:hs.test\nmatrix_landers = " + ADA;
  }

  @Override
  protected void awaitBot() {
    until(() -> server.hasBot(dev));
  }

  @Override
  protected String name(String person) {
    return "@" + person + ":hs.test";
  }

  @Override
  protected void say(String person, String text) {
    server.say(dev, name(person), text);
  }

  @Override
  protected void sayPrivately(String text) {
    FakeRoom room = server.directRoom(ADA);
    until(() -> server.hasBot(room));
    server.say(room, ADA, text);
  }

  @Override
  protected void mute(boolean muted) {
    server.change(() -> dev.botMuted = muted);
  }

  @Override
  protected List<String> heard() {
    return server.heard(dev);
  }

  @Override
  protected List<String> heardPrivately() {
    return server.heardBy(ADA);
  }
}
