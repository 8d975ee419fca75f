package io.tarmac4j.notifier.chat;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.testing.RouteTest;
import io.tarmac4j.notifier.chat.irc.IrcNetwork;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Ngircd;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChatRoutesTest extends RouteTest {
  @TempDir Path dir;
  private Ngircd server;
  private Config config;
  private ChatNetwork network;
  private Chatter ada;

  @BeforeEach
  void startServer() throws Exception {
    server = new Ngircd(dir);
    ada = server.join("ada", "#dev");
    String text = "[Tarmac]\nirc_server = %s\n[lp:widget]\nirc_channels = #dev\nlanders = lovelace";
    config = Config.parse(text.formatted(server.url()), Dirs.under(dir));
    network = IrcNetwork.of(config).orElseThrow();
  }

  @AfterEach
  void stopServer() throws Exception {
    if (server != null) {
      network.close();
      server.close();
    }
  }

  @Test
  void theAccountAtTheTimeOfTheCommandDecides() throws Exception {
    var services = server.services();
    startChat(Chatter.PATIENCE);
    startRouter();

    ada.say("#dev", "!land 1");
    assertThat(ada.awaitHeard("refused"))
        .startsWith("ada: refused: you are not a lander")
        .contains("not logged in");

    services.logIn("ada", "lovelace");
    ada.say("#dev", "!land 2");
    assertThat(ada.awaitHeard("land 2")).isEqualTo("ada: QUIT land 2 for lovelace");
  }

  @Test
  void aPrivateCommandIsAnsweredPrivatelyAndAsText() throws Exception {
    startChat(Chatter.PATIENCE);
    startRouter();

    ada.say("tarmac", "status 7");

    assertThat(ada.awaitLine("status 7")).endsWith("PRIVMSG ada :QUIT status 7 for ada");
  }

  @Test
  void saysSoWhenNoRouterAnswers() throws Exception {
    startChat(Duration.ofMillis(200));

    ada.say("#dev", "!status");

    assertThat(ada.awaitHeard("ada: ")).contains("no router answered");
  }

  private void startChat(Duration patience) throws Exception {
    context.addRoutes(
        new RouteBuilder() {
          @Override
          public void configure() throws Exception {
            new ChatRoutes(config, new Forges(config), network, patience).add(this);
          }
        });
    network.announce(
        new Channel("#dev", null), "1", style -> new Announcement("", List.of("here")));
  }

  /** Answers with words that Camel IRC, left to itself, would send as a command. */
  private void startRouter() throws Exception {
    RouteBuilder.addRoutes(
        context,
        routes ->
            routes
                .from(Addresses.REQUESTS.to())
                .setBody(
                    exchange -> echo(Request.parse(exchange.getMessage().getBody(String.class)))));
  }

  private static String echo(Request request) {
    String text = "QUIT %s %s for %s";
    return Json.write(
        Reply.done(text.formatted(request.command(), request.proposal(), request.requester())));
  }
}
