package io.tarmac4j.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import io.tarmac4j.notifier.testing.Chatter;
import io.tarmac4j.notifier.testing.Ngircd;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The built program, driven from a channel on a real IRC server. */
class ChatIT extends Story {
  /** While the test holds it, it runs on and leaves its process id. */
  private static final String VERIFY =
      "echo $$ > TEMP/pid; touch TEMP/building; while [ -e TEMP/hold ]; do sleep 0.05; done;"
          + " test ! -e broken.txt";

  private Ngircd server;
  private Chatter ada;

  @BeforeEach
  void startServer() throws IOException {
    server = new Ngircd(temp);
    ada = server.join("ada", "#gadget");
  }

  @AfterEach
  void stopServer() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  private void configure(String keys) {
    bot.configure(
        "[Tarmac]\nsandbox = none\nirc_server = %s\n%sirc_channels = #gadget\nverify_command = %s\n%s"
            .formatted(
                server.url(), forge.section(), VERIFY.replace("TEMP", temp.toString()), keys));
  }

  @Test
  void aLanderDrivesTheQueueAndAStrangerCannot() throws IOException {
    configure("landers = ada");
    var services = server.services();
    services.logIn("ada", "ada");
    Chatter guest = server.join("guest", "#gadget");
    String fix = branch("fix", "Fix the parser");
    var broken = forge.propose("broken");
    var slow = forge.propose("slow");
    Chatter ghost = server.join("tarmac");
    Run serve = bot.serve();
    bot.until("the status to show it", () -> bot.run("status").out().contains("IRC: the nick"));
    ghost.close();
    ada.awaitLine(":tarmac!~tarmac@127.0.0.1 JOIN");

    ask(guest, "!land fix", "guest: refused: you are not a lander of git:gadget");
    ask(guest, "!status", "git:gadget: idle, nothing is queued");
    assertThat(trunk.subjects()).containsExactly("Start");

    ask(ada, "!land fix", "ada: fix queued at " + fix.substring(0, 7) + ", position 1");
    String line = ada.awaitHeard("Fix the parser");
    assertThat(line)
        .isEqualTo(
            "\002gadget:\017 \00303%s\017 \00307main\017 * r\002%s\017 \00310gadget\017/fix.txt\002:\017 Fix the parser",
            trunk.show("main").getAuthorIdent().getName(), trunk.tip().substring(0, 7));
    assertThat(trunk.subjects()).containsExactly("Start", "Fix the parser");

    ask(ada, "!try broken", "trying broken; it will not land");
    assertThat(ada.awaitHeard("tried by ada")).contains("failed");
    assertThat(broken.status()).isEqualTo(Status.NEEDS_REVIEW);

    hold();
    ask(ada, "tarmac: land slow", "slow queued at");
    awaitFile("building");
    var command =
        ProcessHandle.of(Long.parseLong(Files.readString(temp.resolve("pid")).strip()))
            .orElseThrow();
    ask(guest, "!status", "git:gadget: building slow");
    ask(ada, "!cancel slow", "slow cancelled");
    bot.until("the command to be stopped", () -> !command.isAlive());
    Files.delete(temp.resolve("hold"));

    ask(ada, "!pause release day", "git:gadget paused");
    ask(ada, "!retry slow", "release day");
    assertThat(trunk.subjects()).hasSize(2);
    ask(ada, "!resume", "git:gadget resumed");
    ada.awaitHeard("Add slow");
    awaitStatus(slow, Status.MERGED);
    assertThat(trunk.subjects()).containsExactly("Start", "Fix the parser", "Add slow");

    services.logIn("ada", "");
    ask(ada, "!pause", "you are not logged in to services");

    assertThat(serve.stop().status()).as("%s", serve).isZero();
    assertThat(ada.awaitLine("QUIT")).startsWith(":tarmac!");
    assertThat(Logs.warnings(serve)).allMatch(warning -> warning.contains("nick tarmac is in use"));
    assertThat(serve.err()).contains("ada asked to land", "said '!land fix' in #gadget: refused");
  }

  @Test
  void whatIsOwedOutlivesTheServerTheBrokerAndTheNotifierThatSpoke() throws IOException {
    configure("lander_masks = ada!~ada@127.0.0.1");
    Run speaker = bot.start("notifier");
    ada.awaitLine(":tarmac!~tarmac@127.0.0.1 JOIN");
    Run serve = bot.serve();
    bot.until("the second to wait", () -> serve.err().contains("the nick tarmac is in use"));

    branch("first", "Add first");
    ask(ada, "!land first", "first queued at");
    ada.awaitHeard("Add first");
    ada.sync();
    assertThat(ada.heard()).as("one notifier speaks").hasSize(2);

    serve.kill();
    Run again = bot.serve();
    ask(ada, "!status first", "first landed");

    speaker.kill();
    bot.until("the other to take over", () -> again.err().contains("IRC: joined #gadget"));
    String japanese = "日本語の文章です。".repeat(75);
    assertThat(japanese.getBytes(UTF_8)).hasSizeGreaterThan(2000);
    var odd = forge.propose("odd", "One\rQUIT :\001VERSION\001\r\n" + japanese);
    hold();
    ask(ada, "!land odd", "odd queued at");
    awaitFile("building");
    server.stop();
    Files.delete(temp.resolve("hold"));
    awaitStatus(odd, Status.MERGED);

    ada = server.restartFor("ada", "#gadget");
    bot.until("what was owed", () -> String.join("", log(ada.heard())).endsWith(japanese));
    ada.sync();
    List<String> heard = ada.heard();
    assertThat(heard.get(0)).contains(trunk.tip().substring(0, 7), "odd.txt");
    assertThat(String.join("", log(heard.subList(1, heard.size()))))
        .isEqualTo("OneQUIT : VERSION" + japanese);
    assertThat(ada.lines())
        .filteredOn(line -> line.startsWith(":tarmac!"))
        .allMatch(line -> line.matches("\\S+ (JOIN :?#gadget|PRIVMSG #gadget :[^\001]*)"))
        .allMatch(line -> line.getBytes(UTF_8).length <= 510);
    ask(ada, "!status", "idle");

    assertThat(again.stop().status()).as("%s", again).isZero();
    List.of(speaker, serve, again).forEach(Logs::assertCalm);
  }

  private static List<String> log(List<String> lines) {
    return lines.stream().map(line -> line.replace("\002gadget:\017 ", "")).toList();
  }

  private String branch(String name, String message) {
    return trunk.commit(name).file(name + ".txt", name).message(message).push();
  }

  private void hold() throws IOException {
    Files.deleteIfExists(temp.resolve("building"));
    touch("hold");
  }

  private void ask(Chatter who, String command, String answer) {
    who.sync();
    who.forget();
    who.say("#gadget", command);
    bot.until(
        "'" + answer + "' after " + command,
        () -> who.heard().stream().anyMatch(text -> text.contains(answer)));
  }
}
