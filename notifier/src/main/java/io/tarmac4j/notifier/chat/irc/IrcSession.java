package io.tarmac4j.notifier.chat.irc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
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

    /** Something was said, and not before the bot was there. */
    void message(ChatMessage message);
  }

  private final IrcSettings settings;
  private final Listener listener;
  private final Socket socket = new Socket();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final ServerFeatures server = new ServerFeatures();
  private final PendingQueries queries = new PendingQueries(server, ended);
  private final SendQueue queue;
  private final NickServ nickServ;
  private final IrcLogin login;
  private final NickKeeper nick;
  private final IrcChannels channels;
  private final AccountLookup accounts;
  private Instant welcomedAt = Instant.MIN;
  private boolean markedAsBot;
  private volatile boolean started;

  /** With {@code mayRegain}, it has NickServ remove a ghost that holds the nick. */
  IrcSession(IrcSettings settings, Listener listener, boolean mayRegain) {
    this.settings = settings;
    this.listener = listener;
    queue = new SendQueue(settings.pace(), System::nanoTime);
    nickServ = new NickServ(queue);
    login = new IrcLogin(settings, queue, nickServ);
    nick = new NickKeeper(settings, server, queue, nickServ, mayRegain);
    channels = new IrcChannels(settings, server, queue, queries);
    accounts = new AccountLookup(settings.nick(), server, queue, queries);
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
      threads.scheduleWithFixedDelay(nick::retry, 3 * pace, 3 * pace, MILLISECONDS);
      threads.scheduleWithFixedDelay(
          onceStarted(() -> channels.join(false)), pace, pace, MILLISECONDS);
      threads.scheduleWithFixedDelay(
          onceStarted(login::identify), 15 * pace, 15 * pace, MILLISECONDS);
      threads.scheduleWithFixedDelay(
          () -> queue.protocol("PING :alive"), PING_EVERY_SECONDS, PING_EVERY_SECONDS, SECONDS);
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
    return nick.held() && !ended.isDone();
  }

  boolean waitingForNick() {
    return nick.taken();
  }

  ServerFeatures server() {
    return server;
  }

  IrcLogin login() {
    return login;
  }

  IrcChannels channels() {
    return channels;
  }

  AccountLookup accounts() {
    return accounts;
  }

  /** Sends QUIT, so that the nick is free by the time this returns. */
  void quit() {
    if (nick.held()) {
      queue.now("QUIT :Bye");
      ended.completeOnTimeout(true, 2, SECONDS).join();
    }
    drop();
  }

  private void on(IrcLine line) throws IOException {
    if (line.tags().containsKey("batch") && line.command().matches("PRIVMSG|NOTICE")) {
      return;
    }
    server.on(line);
    nickServ.on(line);
    login.on(line);
    nick.on(line);
    channels.on(line);
    accounts.on(line);
    queries.on(line);
    switch (line.command()) {
      case "PING" -> queue.now("PONG :" + line.last());
      case "001" -> welcomedAt = line.time().orElse(Instant.MIN);
      case "PRIVMSG" -> heard(line);
      case "ERROR" -> throw new IOException(TextStyle.oneLine(line.last()));
      default -> {}
    }
    if (nick.taken()) {
      listener.waitingForNick();
    } else if (nick.held()) {
      start();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // If the session ends first, nobody need hear.
  private void start() {
    if (!started) {
      login.identify();
      channels.join(true).thenRun(listener::connected);
      started = true;
    }
    if (!markedAsBot && server.token("BOT").matches("[A-Za-z]")) {
      markedAsBot = true;
      queue.protocol("MODE " + settings.nick() + " +" + server.token("BOT"));
    }
  }

  private void heard(IrcLine line) {
    boolean direct = server.same(line.parameter(0), settings.nick());
    Optional<String> conversation =
        direct
            ? Optional.of(line.sender().nick()).filter(any -> !line.isReplay(welcomedAt))
            : channels.find(line.parameter(0)).filter(c -> c.isLive(line)).map(c -> c.name());
    // CTCP, and what a server says, is no message.
    if (conversation.isPresent()
        && nick.held()
        && !line.parameter(1).startsWith("\001")
        && !line.sender().host().isEmpty()) {
      var sender = line.sender().withAccount(line.tags().get("account"));
      listener.message(
          new ChatMessage(
              sender, conversation.get(), direct, line.parameter(1), accounts.messageId()));
    }
  }

  private Runnable onceStarted(Runnable task) {
    return () -> {
      if (started) {
        task.run();
      }
    };
  }

  private void write(OutputStream out) {
    try {
      while (!ended.isDone()) {
        SendQueue.Outgoing next = queue.take();
        next.onWrite().run();
        var text = new StringBuilder();
        next.lines().forEach(it -> text.append(it.replaceAll("[\\r\\n\\x00]", " ")).append("\r\n"));
        out.write(text.toString().getBytes(UTF_8));
        out.flush();
      }
    } catch (IOException e) {
      // The reader will fail too, and reports the server's last message as the reason.
      LOG.debug("IRC: cannot write: {}", e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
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
