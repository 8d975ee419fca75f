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

/** An ngircd of the test's own. */
public final class Ngircd implements AutoCloseable {
  private static final String CONFIG =
      """
      [Global]
      Name = irc.test
      Info = Test server
      Listen = 127.0.0.1
      Ports = %d
      MotdPhrase = Hello
      [Limits]
      MaxConnectionsIP = 0
      MaxNickLength = 20
      MaxPenaltyTime = 0
      [Options]
      DNS = no
      Ident = no
      PAM = no
      IncludeDir = %s
      [Server]
      Name = services.test
      MyPassword = link
      PeerPassword = link
      ServiceMask = *Serv
      %s
      """;

  private final Path program = Programs.require("ngircd");
  private final Path config;
  private final Path log;
  private final Path includes;
  private final String moreConfig;
  private final int port = Programs.freePort();
  private final List<Chatter> clients = new ArrayList<>();
  private Process process;

  /** Starts the server, or skips the test where ngircd is not installed. */
  public Ngircd(Path dir, String... moreConfig) throws IOException {
    this.moreConfig = String.join("\n", moreConfig);
    includes = Files.createDirectories(dir.resolve("ngircd.d"));
    config = dir.resolve("ngircd.conf");
    log = dir.resolve("ngircd.log");
    Files.writeString(config, configuration(port));
    start();
  }

  /** The value for {@code irc_server}. */
  public URI url() {
    return URI.create("irc://127.0.0.1:" + port);
  }

  /** Someone who has joined these channels; the first to join one is its operator. */
  public Chatter join(String nick, String... channels) throws IOException {
    return connect(port).register(nick, nick, channels);
  }

  /** Links a stand-in for the network's services, which ngircd does not bring. */
  public Services services() throws IOException {
    return new Services(connect(port));
  }

  /**
   * Starts the server again after {@link #stop}. It opens its old port only once this person is in
   * the channel, so that they miss nothing that a returning client says.
   */
  public Chatter restartFor(String nick, String channel) throws IOException {
    // Started by root, ngircd reads its configuration again as nobody.
    config.getParent().toFile().setExecutable(true, false);
    int sidePort = Programs.freePort();
    Files.writeString(config, configuration(sidePort));
    start();
    Chatter first = connect(sidePort).register(nick, nick, channel);
    Files.writeString(config, configuration(port));
    new ProcessBuilder("sh", "-c", "kill -HUP " + process.pid()).start().onExit().join();
    return first;
  }

  private String configuration(int listening) {
    return CONFIG.formatted(listening, includes, moreConfig);
  }

  private void start() throws IOException {
    process =
        new ProcessBuilder(program.toString(), "--nodaemon", "--config", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Chatter.PATIENCE)
        .until(() -> !process.isAlive() || Files.readString(log).contains("Now listening on"));
    if (!process.isAlive()) {
      throw new IOException("ngircd ended: " + Files.readString(log));
    }
  }

  /** Ends the server without a word to its clients. */
  public void stop() {
    Programs.kill(process);
  }

  @Override
  public void close() throws IOException {
    stop();
    for (Chatter client : clients) {
      client.close();
    }
  }

  private Chatter connect(int to) throws IOException {
    var chatter = new Chatter(new Socket(InetAddress.getLoopbackAddress(), to));
    clients.add(chatter);
    return chatter;
  }
}
