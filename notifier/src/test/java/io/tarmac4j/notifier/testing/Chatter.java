package io.tarmac4j.notifier.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** A plain IRC client that remembers every line it gets. */
public final class Chatter implements AutoCloseable {
  /** How long tests wait for what should take a moment. */
  public static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Socket socket;
  private final List<String> lines = new CopyOnWriteArrayList<>();

  Chatter(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    var reader = new Thread(() -> read(in), "chatter");
    reader.setDaemon(true);
    reader.start();
  }

  /** Sends one line of the protocol. */
  public synchronized void send(String line) {
    try {
      socket.getOutputStream().write((line + "\r\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Chatter register(String nick, String user, String... channels) {
    send("NICK " + nick);
    send("USER " + user + " 0 * :" + nick);
    awaitLine(" 001 ");
    for (String channel : channels) {
      send("JOIN " + channel);
    }
    sync();
    return this;
  }

  /** Says something in a channel or to a nick. */
  public void say(String recipient, String text) {
    send("PRIVMSG " + recipient + " :" + text);
  }

  /** Returns once the server has dealt with all that was sent, and all it sent has been read. */
  public void sync() {
    String token = UUID.randomUUID().toString();
    send("PING :" + token);
    awaitLine(token);
  }

  /** Every line of the protocol so far. */
  public List<String> lines() {
    return List.copyOf(lines);
  }

  /** The texts that others have said so far, in channels or privately. */
  public List<String> heard() {
    return lines.stream()
        .filter(line -> line.matches("(?s):\\S+ PRIVMSG .*"))
        .map(line -> line.substring(line.indexOf(" :") + 2))
        .toList();
  }

  /** Waits for a line of the protocol that holds this text. */
  public String awaitLine(String part) {
    return awaitAmong(this::lines, part);
  }

  /** Waits for someone to say something that holds this text. */
  public String awaitHeard(String part) {
    return awaitAmong(this::heard, part);
  }

  /** Drops what was heard so far. */
  public void forget() {
    lines.clear();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private static String awaitAmong(Supplier<List<String>> texts, String part) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(texts.get()).as(part).anyMatch(t -> t.contains(part)));
    return texts.get().stream().filter(text -> text.contains(part)).findFirst().orElseThrow();
  }

  private void read(BufferedReader in) {
    try {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (line.startsWith("PING ")) {
          send("PONG " + line.substring(5));
        }
        lines.add(line);
      }
    } catch (IOException | UncheckedIOException e) {
      lines.add("ERROR :" + e);
    }
  }
}
