package io.tarmac4j.notifier.chat.irc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection to the server, from opening the socket to closing it. */
final class IrcSession {
  private static final Logger LOG = LoggerFactory.getLogger(IrcSession.class);
  private static final int PING_EVERY_SECONDS = 60;
  private static final int SILENCE_MILLIS = 150_000;

  /** What a session tells its owner, on the thread that reads. */
  interface Listener {
    /** The bot holds its nick, and the server has answered its joins. */
    void connected();

    void waitingForNick();

    void message(IrcLine line);
  }

  private final IrcSettings settings;
  private final Listener listener;
  private final Socket socket = new Socket();
  private final SendQueue queue;
  private final IrcLogin login;
  private final Map<String, ChannelMembership> channels =
      new TreeMap<>(Comparator.comparing(IrcText::fold));
  private final PendingQueries queries = new PendingQueries();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  IrcSession(IrcSettings settings, Listener listener) {
    this.settings = settings;
    this.listener = listener;
    queue = new SendQueue(settings.pace(), System::nanoTime);
    login = new IrcLogin(settings, queue::now);
    for (var channel : settings.channels().entrySet()) {
      String name = channel.getKey();
      channels.put(name, new ChannelMembership(settings, name, channel.getValue(), queue::now));
    }
  }

  /** Reads until the connection ends, and throws the reason. */
  @SuppressWarnings("FutureReturnValueIgnored") // The tasks end with their executor.
  void run() throws IOException {
    var threads = Executors.newScheduledThreadPool(2, DaemonThreads.named("irc-send"));
    try {
      Socket open = IrcSockets.connect(socket, settings);
      open.setSoTimeout(SILENCE_MILLIS);
      OutputStream out = open.getOutputStream();
      threads.execute(() -> write(out));
      long pace = settings.pace().toMillis();
      threads.scheduleWithFixedDelay(login::retry, 3 * pace, 3 * pace, MILLISECONDS);
      threads.scheduleWithFixedDelay(this::join, pace, pace, MILLISECONDS);
      threads.scheduleWithFixedDelay(
          () -> queue.now("PING :alive"), PING_EVERY_SECONDS, PING_EVERY_SECONDS, SECONDS);
      login.begin();
      var in = new BufferedReader(new InputStreamReader(open.getInputStream(), UTF_8));
      for (String text = in.readLine(); text != null; text = in.readLine()) {
        Optional<IrcLine> line = IrcLine.parse(text);
        if (line.isPresent()) {
          on(line.get());
        }
      }
      throw new IOException("the server closed the connection");
    } finally {
      drop();
      threads.shutdownNow();
    }
  }

  /** Whether the bot holds its nick. People can talk to it before its joins are all answered. */
  boolean registered() {
    return login.registered() && !ended.isDone();
  }

  boolean waitingForNick() {
    return login.nickTaken();
  }

  /** Returns once the server has taken all the lines and refused none. */
  void announce(String name, List<String> lines) throws IOException {
    ChannelMembership channel = channels.get(name);
    if (channel == null) {
      throw new IllegalArgumentException("no channel " + name);
    }
    int refusals = channel.refusals();
    Optional<String> whyCannotSpeak = channel.whyCannotSpeak();
    if (whyCannotSpeak.isPresent()) {
      throw new IOException(whyCannotSpeak.get());
    }
    var commands = new ArrayList<String>();
    lines.forEach(line -> commands.add(IrcText.privmsg(name, line)));
    var confirmed = new CompletableFuture<Boolean>();
    commands.add(queries.ping(confirmed));
    queue.announce(commands);
    await(confirmed, 300);
    if (channel.refusals() != refusals) {
      throw new IOException(
          channel.whyCannotSpeak().orElse("a message to " + name + " was refused"));
    }
  }

  void reply(String command) {
    if (!queue.reply(command)) {
      LOG.debug("IRC: dropped a reply, since too many are waiting");
    }
  }

  Optional<String> account(IrcUser person) throws IOException {
    var account = queries.account(person);
    reply("WHOIS " + person.nick());
    return await(account, 30);
  }

  /** Sends QUIT, so that the nick is free by the time this returns. */
  void quit() {
    if (login.registered()) {
      queue.now("QUIT :Bye");
      ended.completeOnTimeout(true, 2, SECONDS).join();
    }
    drop();
  }

  private void on(IrcLine line) throws IOException {
    login.on(line);
    channels.values().forEach(channel -> channel.on(line));
    queries.on(line);
    switch (line.command()) {
      case "PING" -> queue.now("PONG :" + line.last());
      case "001" -> {
        join();
        queue.now("PING :joined");
      }
      case "PONG" -> {
        if (line.last().equals("joined")) {
          listener.connected();
        }
      }
      case "PRIVMSG" -> listener.message(line);
      case "ERROR" -> throw new IOException(TextStyle.oneLine(line.last()));
      default -> {
        if (login.nickTaken()) {
          listener.waitingForNick();
        }
      }
    }
  }

  private void join() {
    if (login.registered()) {
      channels.values().forEach(ChannelMembership::join);
    }
  }

  private void write(OutputStream out) {
    try {
      while (!ended.isDone()) {
        out.write((queue.take().replaceAll("[\\r\\n\\x00]", " ") + "\r\n").getBytes(UTF_8));
        out.flush();
      }
    } catch (IOException e) {
      // The reader will fail too, and reports the server's last message as the reason.
      LOG.debug("IRC: cannot write: {}", e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private <T> T await(CompletableFuture<T> answer, int seconds) throws IOException {
    try {
      CompletableFuture.anyOf(answer, ended).get(seconds, SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException("the server does not answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!answer.isDone()) {
      throw new IOException("the connection was lost");
    }
    return answer.join();
  }

  private void drop() {
    ended.complete(true);
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("IRC: cannot close the socket: {}", e.getMessage());
    }
  }
}
