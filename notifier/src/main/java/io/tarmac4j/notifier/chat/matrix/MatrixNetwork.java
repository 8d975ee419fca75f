package io.tarmac4j.notifier.chat.matrix;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.Authority;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatProbe;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.camel.builder.RouteBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Matrix, as the rest of the notifier sees it. Every notifier hears every command: the router obeys
 * it once by its event id, and the server drops a repeated message by its transaction id.
 */
public final class MatrixNetwork implements ChatNetwork {
  private static final Logger LOG = LoggerFactory.getLogger(MatrixNetwork.class);
  private static final Backoff RETRY = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(30));
  private static final int MAX_REPLIES = 100;

  private final Config config;
  private final URI server;
  private final MatrixApi api;
  private final MatrixRooms rooms;
  private final Thread reader = DaemonThreads.named("matrix").newThread(this::staySynced);
  private final ExecutorService replies =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_REPLIES),
          DaemonThreads.named("matrix-replies"),
          new ThreadPoolExecutor.DiscardPolicy());
  private volatile Consumer<ChatMessage> listener = message -> {};
  private volatile String botName = "";
  private volatile String outage = "not connected yet";
  private volatile boolean closed;

  private MatrixNetwork(Config config, URI server) {
    this.config = config;
    this.server = server;
    api = new MatrixApi(server, config.find(Keys.MATRIX_TOKEN).orElse(null));
    var named = config.targets().stream().flatMap(it -> it.get(Keys.MATRIX_ROOMS).stream());
    rooms = new MatrixRooms(api, named.map(Channel::name).toList());
  }

  /** Empty if no {@code matrix_server} is configured. It does not connect yet. */
  public static Optional<ChatNetwork> of(Config config) {
    return config.find(Keys.MATRIX_SERVER).map(server -> new MatrixNetwork(config, server));
  }

  @Override
  public String name() {
    return Channel.MATRIX;
  }

  @Override
  public String botName() {
    return botName;
  }

  @Override
  public synchronized void open() {
    if (reader.getState() == Thread.State.NEW && !closed) {
      reader.start();
    }
  }

  @Override
  public boolean ready() {
    return outage.isEmpty();
  }

  @Override
  public void announce(Channel channel, String id, Function<TextStyle, Announcement> announcement)
      throws IOException {
    rooms.say(channel.name(), id, MatrixText.notice(announcement));
  }

  @Override
  public void tell(String person, String id, Function<TextStyle, Announcement> announcement)
      throws IOException {
    try {
      rooms.tell(person, id, MatrixText.notice(announcement));
    } catch (MatrixApi.Refusal e) {
      LOG.warn("Matrix: cannot write to {}: {}", person, e.getMessage());
    }
  }

  @Override
  public void listen(RouteBuilder routes, Consumer<ChatMessage> heard) {
    listener = heard;
  }

  @Override
  public void reply(ChatMessage message, String text) {
    replies.execute(
        () -> {
          try {
            answer(message, text);
          } catch (IOException e) {
            LOG.warn("Matrix: a reply was lost: {}", config.scrub(ErrorMessages.describe(e)));
          }
        });
  }

  private void answer(ChatMessage message, String text) throws IOException {
    String sender = message.sender().id();
    try {
      var to = message.direct() ? List.<String>of() : List.of(sender);
      api.send(message.conversation(), message.id(), notice(to, text));
    } catch (MatrixApi.Refusal e) {
      if (message.direct()) {
        throw e;
      }
      rooms.tell(sender, message.id(), notice(List.of(), text));
    }
  }

  private static ObjectNode notice(List<String> to, String text) {
    return MatrixText.notice(
        style ->
            new Announcement("", text.lines().map(style::plain).toList()).addressedTo(to, style));
  }

  @Override
  public boolean hasLanders(Target target) {
    return !target.get(Keys.MATRIX_LANDERS).isEmpty();
  }

  /** The homeserver vouches for the sender's user id. A display name proves nothing. */
  @Override
  public Authority authorize(ChatMessage message, List<Target> targets) {
    String user = message.sender().id();
    var allowed = targets.stream().filter(it -> it.get(Keys.MATRIX_LANDERS).contains(user));
    return new Authority(user, user, allowed.toList(), null);
  }

  @Override
  public boolean isAt(Channel channel, String conversation) {
    return rooms.isAt(channel.name(), conversation);
  }

  @Override
  public Optional<String> trouble(Channel channel) {
    return ready() ? rooms.trouble(channel.name()) : Optional.of(outage);
  }

  @Override
  public ChatProbe probe() throws IOException {
    String user;
    try {
      user = api.userId();
    } catch (MatrixApi.Refusal e) {
      throw new IOException("matrix_server is no homeserver's client API: " + e.getMessage());
    }
    if (!rooms.joinAll()) {
      var problems = rooms.names().stream().flatMap(name -> rooms.trouble(name).stream());
      throw new IOException(String.join("; ", problems.toList()));
    }
    String joined =
        rooms.names().isEmpty() ? "" : ", and lets it join " + String.join(", ", rooms.names());
    List<String> encrypted = rooms.encrypted();
    return new ChatProbe(
        encrypted.isEmpty(),
        "%s takes %s%s%s"
            .formatted(
                server.getHost(),
                user,
                joined,
                encrypted.isEmpty() ? "" : "; it cannot read the encrypted " + encrypted));
  }

  @Override
  public synchronized void close() {
    closed = true;
    reader.interrupt();
    replies.shutdownNow();
  }

  @Override
  public String toString() {
    return "Matrix";
  }

  private void staySynced() {
    var sync = new MatrixSync(api, rooms, this::heard);
    int failures = 0;
    while (!closed) {
      try {
        botName = MatrixText.localPart(api.userId());
        sync.next(ready());
        if (!ready()) {
          LOG.info("Matrix: connected to {} as {}", server.getHost(), api.userId());
        }
        outage = "";
        failures = 0;
      } catch (IOException | RuntimeException e) {
        String why = config.scrub(ErrorMessages.describe(e));
        if (!why.equals(outage) && !closed) {
          LOG.warn("Matrix: no connection to {}: {}; will keep trying", server.getHost(), why);
        }
        outage = why;
        RETRY.sleep(++failures);
      }
    }
  }

  private void heard(ChatMessage message) {
    if (!closed) {
      listener.accept(message);
    }
  }
}
