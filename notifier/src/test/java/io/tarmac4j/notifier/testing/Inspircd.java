package io.tarmac4j.notifier.testing;

import static org.awaitility.Awaitility.await;

import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An InspIRCd of the test's own, linked to Atheme's services. */
public final class Inspircd implements AutoCloseable {
  /** The password of every account. */
  public static final String PASSWORD = "sesame-42";

  /** The modules that give IRCv3 capabilities. */
  public static final String IRCV3 = "sasl ircv3_accounttag ircv3_batch ircv3_servertime";

  private static final String MODULES =
      "spanningtree cap ircv3 ircv3_capnotify services_account deaf chanhistory blockcolor botmode";
  private static final String SERVICES =
      "protocol/inspircd backend/opensex crypto/pbkdf2v2 nickserv/main nickserv/register"
          + " nickserv/identify nickserv/logout nickserv/ghost saslserv/main saslserv/plain";
  private static final String SERVER_CONFIG =
      """
      <define name="local" value="127.0.0.1">
      <server name="irc.test" id="001" network="Test" description="Tests">
      <path configdir="%1$s" datadir="%1$s" logdir="%1$s" runtimedir="%1$s">
      <dns enabled="no" server="&local;">
      <performance clonesonconnect="no">
      <options casemapping="rfc1459">
      <chanhistory bots="yes">
      <bind type="clients" address="&local;" port="%2$d">
      <bind type="clients" address="&local;" port="%3$d">
      <bind type="servers" address="&local;" port="%4$d">
      <connect name="strict" port="%3$d" %5$s threshold="10" commandrate="1000">
      <connect name="lax" %5$s threshold="9999" commandrate="9999999">
      <link name="services.test" ipaddr="&local;" port="%4$d" allowmask="&local;/32"
            sendpass="link" recvpass="link">
      <uline server="services.test">
      <sasl target="services.test" requiressl="no">
      """;
  private static final String ANY_CLIENT =
      "allow=\"*\" localmax=\"999\" globalmax=\"999\" fakelag=\"no\" resolvehostnames=\"no\"";
  private static final String SERVICES_CONFIG =
      """
      serverinfo {
        name = "services.test"; numeric = "00A"; desc = "Tests"; netname = "Test"; auth = none;
        adminname = "admin"; adminemail = "admin@example.org"; registeremail = "admin@example.org";
        hidehostsuffix = "test"; recontime = 1; maxusers = 999; maxlogins = 99;
      };
      general { flood_msgs = 0; ratelimit_uses = 0; };
      crypto { pbkdf2v2_rounds = 10000; };
      uplink "irc.test" { host = "127.0.0.1"; port = %d; password = "link"; };
      nickserv { nick = "NickServ"; user = "services"; host = "services.test"; real = "Nicks"; };
      saslserv { nick = "SaslServ"; user = "services"; host = "services.test"; real = "SASL"; };
      """;

  private final Path dir;
  private final Path atheme = Programs.require("atheme-services");
  private final int port = Programs.freePort();
  private final int strictPort = Programs.freePort();
  private final List<Chatter> clients = new ArrayList<>();
  private final Process server;
  private final Chatter watcher;
  private Process services;

  /** Starts both, or skips the test where they are not installed. */
  public Inspircd(Path dir, String moreModules) throws IOException {
    this.dir = Files.createDirectories(dir);
    String program = Programs.require("inspircd").toString();
    int link = Programs.freePort();
    Path config = dir.resolve("inspircd.conf");
    Files.writeString(
        config,
        SERVER_CONFIG.formatted(dir, port, strictPort, link, ANY_CLIENT)
            + each(MODULES + " " + moreModules, "<module name=\"%s\">\n"));
    Files.writeString(
        dir.resolve("atheme.conf"),
        each(SERVICES, "loadmodule \"modules/%s\";\n") + SERVICES_CONFIG.formatted(link));
    Files.writeString(dir.resolve("services.db"), "DBV 12\n");
    server = run("server", program, "--nofork", "--nopid", "--runasroot", "--config=" + config);
    watcher =
        await()
            .pollInterval(Duration.ofMillis(20))
            .atMost(Chatter.PATIENCE)
            .ignoreExceptions()
            .until(() -> join("watcher"), any -> true);
    startServices();
  }

  /** The value for {@code irc_server}, without flood limits. */
  public URI url() {
    return URI.create("irc://127.0.0.1:" + port);
  }

  /** The same server, with the stock limits, at which a flood ends the connection. */
  public URI strictUrl() {
    return URI.create("irc://127.0.0.1:" + strictPort);
  }

  /** Someone who has joined these channels. Everybody has the same {@code user@host}. */
  public Chatter join(String nick, String... channels) throws IOException {
    var chatter = new Chatter(new Socket(InetAddress.getLoopbackAddress(), port));
    clients.add(chatter);
    return chatter.register(nick, "shared", channels);
  }

  /** Someone who is logged in to a new account, named as their nick. */
  public Chatter member(String nick, String... channels) throws IOException {
    Chatter chatter = join(nick, channels);
    chatter.say("NickServ", "REGISTER " + PASSWORD + " " + nick + "@example.org");
    chatter.awaitLine(" 900 ");
    return chatter;
  }

  /** The server's answer to a WHOIS, as one text. */
  public String whois(String nick) {
    watcher.forget();
    watcher.send("WHOIS " + nick);
    watcher.sync();
    return String.join("\n", watcher.lines());
  }

  public void awaitWhois(String nick, String part) {
    await()
        .pollInterval(Duration.ofMillis(30))
        .atMost(Chatter.PATIENCE)
        .until(() -> whois(nick), answer -> answer.contains(part));
  }

  public void startServices() throws IOException {
    services =
        run(
            "services",
            atheme.toString(),
            "-n",
            "-c" + dir.resolve("atheme.conf"),
            "-D" + dir,
            "-l" + dir.resolve("atheme.log"),
            "-p" + dir.resolve("atheme.pid"));
    awaitWhois("SaslServ", " 311 ");
  }

  /** Stops Atheme gently, so that it saves its accounts. It notices only when it is spoken to. */
  public void stopServices() {
    services.destroy();
    watcher.say("NickServ", "HELP");
    services.onExit().join();
    awaitWhois("NickServ", " 401 ");
  }

  @Override
  public void close() throws IOException {
    Stream.of(services, server).forEach(Programs::kill);
    for (Chatter client : clients) {
      client.close();
    }
  }

  private Process run(String name, String... command) throws IOException {
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(dir.resolve(name + ".out").toFile())
        .start();
  }

  private static String each(String words, String format) {
    return Stream.of(words.split(" +")).map(format::formatted).collect(Collectors.joining());
  }
}
