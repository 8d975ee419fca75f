package io.tarmac4j.notifier.chat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Asker;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Push;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.model.testing.RouteTest;
import io.tarmac4j.notifier.Notifier;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Events;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the bot does on every network. Ada is a lander, and Eve is not. */
public abstract class ChatStories extends RouteTest {
  protected static final String LANDING = "widget: Ada main * r1a2b3c4 widget/a: ";
  private static final String REMOTE = "ssh://git@git.internal.test/widget.git";

  @TempDir protected Path dir;
  protected final List<Request> requests = new CopyOnWriteArrayList<>();
  protected Notifier notifier;

  /** Starts the server with both people in the channel, and gives the keys for [Tarmac]. */
  protected abstract String startServer() throws Exception;

  protected abstract void stopServer() throws Exception;

  protected abstract String targetKeys();

  protected abstract void awaitBot();

  /** How the bot addresses the person. */
  protected abstract String name(String person);

  protected abstract void say(String person, String text);

  protected abstract void sayPrivately(String text);

  protected abstract void mute(boolean muted);

  /** The bot's lines in the channel. */
  protected abstract List<String> heard();

  /** The bot's lines to Ada. */
  protected abstract List<String> heardPrivately();

  @BeforeEach
  void startBot() throws Exception {
    notifier = notifier(startServer(), true);
    context.addRoutes(notifier.routes());
    RouteBuilder.addRoutes(
        context,
        routes ->
            routes
                .from(Addresses.REQUESTS.to())
                .setBody(it -> answer(Request.parse(it.getMessage().getBody(String.class)))));
    awaitBot();
  }

  @AfterEach
  void stopBot() throws Exception {
    if (notifier != null) {
      notifier.close();
      stopServer();
    }
  }

  @Test
  void aLanderIsObeyedAStrangerIsNotAndARejectionCallsPeopleByName() {
    say("eve", "!land fix-42");
    awaitLines(1);
    say("ada", "!land fix-42");
    awaitLines(2);
    publish(askedFor(Events.about(Event.Type.REJECTED)).summary("ParserTest.empty failed").build());

    assertThat(awaitLines(3))
        .satisfiesExactly(
            line -> assertThat(line).startsWith(name("eve") + ": refused: you are not a lander"),
            line -> assertThat(line).isEqualTo(name("ada") + ": did land fix-42"),
            line ->
                assertThat(line)
                    .isEqualTo(
                        "widget: grace, %s: fix-42 rejected: ParserTest.empty failed",
                        name("ada")));
    assertThat(requests).hasSize(1);
    assertThat(heardPrivately()).isEmpty();
  }

  @Test
  void whoeverAskedPrivatelyHearsTheEndPrivately() {
    sayPrivately("land fix-42");
    until(() -> heardPrivately().size() == 1);

    publish(askedFor(Events.landed("Fix it", "a")).build());

    until(() -> heardPrivately().size() == 2);
    assertThat(heardPrivately()).containsExactly("did land fix-42", LANDING + "Fix it");
    assertThat(heard()).containsExactly(LANDING + "Fix it");
  }

  @Test
  void endsThatAreNotAnnouncedStillReachWhoeverAsked() {
    say("ada", "!land fix-42");
    awaitLines(1);
    var cancelled = askedFor(Events.about(Event.Type.CANCELLED));

    publish(cancelled.requester(requests.get(0).requester()).summary("her own doing").build());
    publish(askedFor(Events.about(Event.Type.CANCELLED)).summary("no longer approved").build());
    publish(askedFor(Events.landed("Secret", "a")).about(Events.CHANGE, true).build());

    until(() -> !heardPrivately().isEmpty());
    assertThat(heardPrivately())
        .containsExactly("widget: the private proposal that you asked to land landed");
    assertThat(heard().subList(1, heard().size()))
        .containsExactly("widget: " + name("ada") + ": fix-42 left the queue: no longer approved");
  }

  @Test
  void aPushOfThirtyTakesFiveLinesThoughItsEventsComeTwice() {
    List<Event.Builder> push =
        IntStream.rangeClosed(1, 30)
            .mapToObj(
                i ->
                    Events.landed("Fix " + i + "\n\nA long\nstory", "a")
                        .about(new Change("p" + i, null, null, Instant.EPOCH), false))
            .toList();
    Push.number(push);

    push.forEach(event -> List.of(event.build(), event.build()).forEach(this::publish));
    publish(Events.of(Event.Type.PAUSED).build());

    List<String> lines = awaitLines(6);
    assertThat(lines.subList(0, 4))
        .isEqualTo(IntStream.rangeClosed(1, 4).mapToObj(i -> LANDING + "Fix " + i).toList());
    assertThat(lines.get(4))
        .startsWith("widget: and 26 more landed on main, up to r1a2b3c4: p5, p6")
        .endsWith("p30");
    assertThat(lines.get(5)).contains("paused");
  }

  @Test
  void helpAndHintsAnswerOnceAndOtherBotsCommandsNotAtAll() {
    List.of("!roll 2d6", "!help try", "!lnad 1", "tarmac: r+", "!queue")
        .forEach(text -> say("ada", text));

    assertThat(awaitLines(4))
        .satisfiesExactly(
            line -> assertThat(line).contains("never lands", "Example: !try"),
            line -> assertThat(line).contains("did you mean !land"),
            line -> assertThat(line).contains("did you mean !land"),
            line -> assertThat(line).endsWith("did status null"));
  }

  @Test
  void aMutedBotRepliesPrivatelyWithoutTheRemoteAndKeepsItsNewsInOrder() {
    mute(true);
    List.of("one", "two").forEach(log -> publish(Events.landed(log, "a").build()));
    say("ada", "!land down");

    until(() -> !heardPrivately().isEmpty());
    assertThat(heardPrivately()).containsExactly("cannot fetch (remote): (remote) is unknown");
    mute(false);
    assertThat(awaitLines(2)).containsExactly(LANDING + "one", LANDING + "two");
  }

  protected Notifier notifier(String keys, boolean takesCommands) {
    Config config = config(keys);
    var out = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    return new Notifier(config, new Forges(config), Plugins.load(config), out, takesCommands);
  }

  protected Config config(String keys) {
    String text = "[Tarmac]\n%s\n[git:widget]\nurl = %s\n%s".formatted(keys, REMOTE, targetKeys());
    return Config.parse(text, Dirs.under(dir));
  }

  /** Sends an event to the chat queues alone, since the other reactions would want the remote. */
  @Override
  protected void publish(Event event) {
    send(Addresses.Reaction.IRC.address(), event);
    send(Addresses.Reaction.MATRIX.address(), event);
  }

  protected List<String> awaitLines(int count) {
    until(() -> heard().size() >= count);
    return heard();
  }

  protected static void until(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(20)).atMost(Chatter.PATIENCE).until(condition);
  }

  private Event.Builder askedFor(Event.Builder event) {
    Request request = requests.get(0);
    return event.people("grace", List.of(new Asker(request.requester(), request.channel())));
  }

  private String answer(Request request) {
    requests.add(request);
    return Json.write(
        "down".equals(request.proposal())
            ? Reply.refused("cannot fetch " + REMOTE + ": git.internal.test port 22 is unknown")
            : Reply.done("did " + request.command() + " " + request.proposal()));
  }
}
