package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.ErrorMessages;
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
import org.apache.camel.util.concurrent.CamelThreadFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bot's presence on IRC: one session after another, for as long as it takes. */
public final class IrcClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IrcClient.class);
  private static final long LONGEST_WAIT_SECONDS = 60;

  private final IrcSettings settings;
  private final Thread thread =
      new CamelThreadFactory("#name#", "irc", true).newThread(this::stayConnected);
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile CompletableFuture<Boolean> settled = new CompletableFuture<>();
  private volatile Consumer<ChatMessage> onHeard = heard -> {};
  private volatile @Nullable IrcSession session;
  private volatile boolean ready;
  private volatile String trouble = "not connected yet";

  /** Connects to nothing until {@link #open} or the first announcement. */
  public IrcClient(IrcSettings settings) {
    this.settings = settings;
  }

  /** Starts connecting, in the background. */
  public synchronized void open() {
    if (thread.getState() == Thread.State.NEW && closed.getCount() > 0) {
      thread.start();
    }
  }

  /** Whether the bot is connected and holds its nick. */
  public boolean ready() {
    return ready;
  }

  /** Says the lines in a configured channel, and returns once the server has confirmed them. */
  public void announce(String channel, List<String> lines) throws IrcUnavailableException {
    open();
    settled.completeOnTimeout(false, 20, TimeUnit.SECONDS).join();
    present().announce(channel, lines);
  }

  /** Asks the server which services account this person is logged in to at this moment. */
  public Optional<String> account(IrcUser person) throws IrcUnavailableException {
    return present().account(person);
  }

  @Override
  public void close() {
    IrcSession last;
    synchronized (this) {
      closed.countDown();
      last = session;
    }
    settled.complete(false);
    if (last != null) {
      last.quit();
    }
  }

  IrcSettings settings() {
    return settings;
  }

  void onHeard(Consumer<ChatMessage> listener) {
    onHeard = listener;
  }

  /** Sends a command ahead of any announcements. A reply that cannot be given now is dropped. */
  void reply(String command) {
    IrcSession current = session;
    if (current != null && current.registered()) {
      current.reply(command);
    }
  }

  private IrcSession present() throws IrcUnavailableException {
    IrcSession current = session;
    if (current == null || !current.registered()) {
      throw new IrcUnavailableException("no connection to " + settings + ": " + trouble);
    }
    return current;
  }

  private void stayConnected() {
    long wait = 0;
    try {
      while (!closed.await(wait, TimeUnit.SECONDS)) {
        Instant began = Instant.now();
        runSession();
        boolean lasted = Duration.between(began, Instant.now()).toSeconds() >= 20;
        wait = lasted ? 1 : Math.min(LONGEST_WAIT_SECONDS, Math.max(1, wait * 2));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runSession() {
    var next = new IrcSession(settings, new Progress());
    synchronized (this) {
      if (closed.getCount() == 0) {
        return;
      }
      session = next;
    }
    try {
      next.run();
    } catch (IOException | RuntimeException e) {
      // A server hangs up on a client that waits long for its nick, which is no news.
      if (!next.waitingForNick()) {
        down(ErrorMessages.describe(e));
      }
    }
  }

  private void down(String why) {
    if (!why.equals(trouble) && closed.getCount() > 0) {
      LOG.warn("IRC: no connection to {}: {}; will keep trying", settings, why);
    }
    trouble = why;
    become(false);
  }

  private void become(boolean nowReady) {
    boolean lost = ready && !nowReady;
    ready = nowReady;
    settled.complete(nowReady);
    if (lost) {
      // Announcers wait for the next try, rather than run through their backlog and shuffle it.
      settled = new CompletableFuture<>();
    }
  }

  private final class Progress implements IrcSession.Listener {
    @Override
    public void ready() {
      LOG.info("IRC: connected to {} as {}", settings, settings.nick());
      trouble = "";
      become(true);
    }

    @Override
    public void waitingForNick() {
      down("the nick " + settings.nick() + " is in use");
    }

    @Override
    public void heard(ChatMessage heard) {
      onHeard.accept(heard);
    }
  }
}
