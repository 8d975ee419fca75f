package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.notifier.chat.ChatStories;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Inspircd;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** The stories on InspIRCd. Ada's account is not named as her nick. */
class IrcStoriesTest extends ChatStories {
  private static Inspircd server;
  private static Chatter ada;
  private static Chatter eve;

  @BeforeAll
  static void startNetwork(@TempDir Path home) throws IOException {
    server = new Inspircd(home, Inspircd.IRCV3);
    ada = server.member("lovelace", "#dev");
    ada.send("NICK ada");
    eve = server.member("eve", "#dev");
  }

  @AfterAll
  static void stopNetwork() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  @Override
  protected String startServer() {
    ada.sync();
    ada.forget();
    return "irc_colors = false\nirc_server = " + server.url();
  }

  @Override
  protected void stopServer() {
    mute(false);
  }

  @Override
  protected String targetKeys() {
    return "irc_channels = #dev\nlanders = lovelace";
  }

  @Override
  protected void awaitBot() {
    ada.awaitLine("JOIN");
  }

  @Override
  protected String name(String person) {
    return person;
  }

  @Override
  protected void say(String person, String text) {
    (person.equals("ada") ? ada : eve).say("#dev", text);
  }

  @Override
  protected void sayPrivately(String text) {
    ada.say("tarmac", text);
  }

  @Override
  protected void mute(boolean muted) {
    ada.send("MODE #dev " + (muted ? "+m" : "-m"));
    ada.sync();
  }

  @Override
  protected List<String> heard() {
    return saidTo("#dev");
  }

  @Override
  protected List<String> heardPrivately() {
    return saidTo("ada");
  }

  private static List<String> saidTo(String recipient) {
    return ada.lines().stream()
        .filter(line -> line.matches(":tarmac!\\S+ PRIVMSG " + recipient + " :.*"))
        .map(line -> line.substring(line.indexOf(" :") + 2))
        .toList();
  }
}
