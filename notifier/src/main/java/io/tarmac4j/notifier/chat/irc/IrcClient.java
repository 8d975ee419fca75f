package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.notifier.chat.ChatMessage;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stays connected to the IRC server: when a session ends, it starts another. */
final class IrcClient implements IrcSession.Listener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IrcClient.class);
  private static final Backoff RECONNECT =
      new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(1));

  private final IrcSettings settings;
  private final Thread thread = DaemonThreads.named("irc").newThread(this::stayConnected);
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile CompletableFuture<Boolean> connectAttempt = new CompletableFuture<>();
  private volatile Consumer<ChatMessage> onMessage = message -> {};
  private volatile @Nullable IrcSession session;
  private volatile boolean ready;
  private volatile String lastError = "not connected yet";

  /** Connects to nothing until {@link #open} or the first announcement. */
  IrcClient(IrcSettings settings) {
    this.settings = settings;
  }

  /** Starts connecting, in the background. */
  synchronized void open() {
    if (thread.getState() == Thread.State.NEW && closed.getCount() > 0) {
      thread.start();
    }
  }

  /** Whether the bot is connected and holds its nick. */
  boolean ready() {
    return ready;
  }

  /** Says the lines in a configured channel, and returns once the server has confirmed them. */
  void announce(String channel, List<String> lines) throws IOException {
    awaitSession().channels().announce(channel, lines);
  }

  /** Says the lines to a nick, and returns once the server has read them. */
  void tell(String nick, List<String> lines) throws IOException {
    awaitSession().channels().say(nick, lines, () -> {});
  }

  private IrcSession awaitSession() throws IOException {
    open();
    connectAttempt.completeOnTimeout(false, 20, TimeUnit.SECONDS).join();
    return connectedSession();
  }

  /** The services account that the sender of a message was logged in to. */
  AccountLookup.Login login(ChatMessage message) throws IOException {
    return connectedSession().accounts().of(message);
  }

  CaseMapping names() {
    IrcSession current = session;
    return current == null ? CaseMapping.ASCII : current.server().names();
  }

  /** Why the bot cannot speak in a channel. */
  Optional<String> trouble(String channel) {
    IrcSession current = session;
    return ready && current != null
        ? current.channels().find(channel).flatMap(ChannelMembership::whyCannotSpeak)
        : Optional.of(lastError).filter(why -> !why.isEmpty());
  }

  @Override
  public void close() {
    IrcSession last;
    synchronized (this) {
      closed.countDown();
      last = session;
    }
    connectAttempt.complete(false);
    if (last != null) {
      last.quit();
    }
  }

  IrcSettings settings() {
    return settings;
  }

  void onMessage(Consumer<ChatMessage> listener) {
    onMessage = listener;
  }

  /** Sends commands ahead of any announcements. A reply that cannot be given now is dropped. */
  void reply(List<String> commands) {
    IrcSession current = session;
    if (current == null || !current.registered() || !current.channels().reply(commands)) {
      LOG.debug("IRC: dropped a reply");
    }
  }

  @Override
  public void connected() {
    LOG.info("IRC: connected to {} as {}", settings, settings.nick());
    lastError = "";
    setReady(true);
  }

  @Override
  public void waitingForNick() {
    disconnected("the nick " + settings.nick() + " is in use");
  }

  @Override
  public void message(ChatMessage message) {
    onMessage.accept(message);
  }

  private IrcSession connectedSession() throws IOException {
    IrcSession current = session;
    if (current == null || !current.registered()) {
      throw new IOException("no connection to " + settings + ": " + lastError);
    }
    return current;
  }

  private void stayConnected() {
    long wait = 0;
    int failures = 0;
    try {
      while (!closed.await(wait, TimeUnit.SECONDS)) {
        Instant began = Instant.now();
        runSession();
        boolean lasted = Duration.between(began, Instant.now()).toSeconds() >= 20;
        failures = lasted ? 1 : failures + 1;
        wait = RECONNECT.delay(failures).toSeconds();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runSession() {
    var next = new IrcSession(settings, this, true);
    synchronized (this) {
      if (closed.getCount() == 0) {
        return;
      }
      session = next;
    }
    try {
      next.run();
    } catch (IOException | RuntimeException e) {
      // Servers disconnect a client that waits long for its nick. That wait is logged already.
      if (!next.waitingForNick()) {
        disconnected(ErrorMessages.describe(e));
      }
    }
  }

  private void disconnected(String why) {
    if (!why.equals(lastError) && closed.getCount() > 0) {
      LOG.warn("IRC: no connection to {}: {}; will keep trying", settings, why);
    }
    lastError = why;
    setReady(false);
  }

  private void setReady(boolean nowReady) {
    boolean lost = ready && !nowReady;
    ready = nowReady;
    connectAttempt.complete(nowReady);
    if (lost) {
      // Make announcements wait for the next attempt. Failing each in turn would reorder them.
      connectAttempt = new CompletableFuture<>();
    }
  }
}
