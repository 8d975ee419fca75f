package io.tarmac4j.notifier.chat.irc;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.DaemonThreads;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatProbe;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;

/** Connects once, logs in and joins. It says nothing, and leaves a nick that is in use alone. */
final class IrcProbe implements IrcSession.Listener {
  private final IrcSettings settings;
  private final CompletableFuture<Boolean> gotNick = new CompletableFuture<>();

  IrcProbe(IrcSettings settings) {
    this.settings = settings;
  }

  ChatProbe run() throws IOException {
    var session = new IrcSession(settings, this, false);
    DaemonThreads.named("irc-probe").newThread(() -> read(session)).start();
    try {
      return gotNick.orTimeout(60, SECONDS).join()
          ? inspect(session)
          : new ChatProbe(
              false,
              "%s answers, but the nick %s is in use, so the login and channels were not tried"
                  .formatted(settings, settings.nick()));
    } catch (CompletionException e) {
      String why =
          e.getCause() instanceof TimeoutException
              ? "no welcome within a minute"
              : ErrorMessages.describe(e.getCause() == null ? e : e.getCause());
      throw new IOException("no connection to " + settings + ": " + why);
    } finally {
      session.quit();
    }
  }

  private void read(IrcSession session) {
    try {
      session.run();
    } catch (IOException | RuntimeException e) {
      gotNick.completeExceptionally(e);
    }
  }

  private ChatProbe inspect(IrcSession session) throws IOException {
    var problems = new ArrayList<String>();
    boolean hasAccount = settings.accountPassword() != null;
    if (hasAccount && !logsIn(session)) {
      String why = session.login().failure();
      problems.add(
          "not logged in to services%s; check irc_nickserv_password"
              .formatted(why.isEmpty() ? "" : ": " + why));
    } else if (hasAccount && !session.channels().problems().isEmpty()) {
      // A channel may admit only those who are logged in. A join that is under way may be from
      // before that.
      for (int attempt = 0; attempt < 2; attempt++) {
        session.channels().join(true).completeOnTimeout(true, 30, SECONDS).join();
      }
    }
    problems.addAll(session.channels().problems());
    if (!problems.isEmpty()) {
      throw new IOException(String.join("; ", problems));
    }
    String channels = String.join(", ", settings.channels().keySet());
    return new ChatProbe(
        true,
        "%s takes %s%s%s"
            .formatted(
                settings,
                settings.nick(),
                hasAccount ? ", logged in" : "",
                channels.isEmpty() ? "" : ", and lets it join " + channels));
  }

  /** NickServ's answers differ between networks, so this asks the server for a while. */
  private boolean logsIn(IrcSession session) throws IOException {
    Instant deadline = Instant.now().plus(settings.pace().multipliedBy(5));
    while (!session.login().loggedIn() && session.login().failure().isEmpty()) {
      boolean isLast = Instant.now().isAfter(deadline);
      if (session.accounts().isBotLoggedIn()) {
        return true;
      } else if (isLast) {
        break;
      }
    }
    return session.login().loggedIn();
  }

  @Override
  public void connected() {
    gotNick.complete(true);
  }

  @Override
  public void waitingForNick() {
    gotNick.complete(false);
  }

  @Override
  public void message(ChatMessage message) {}
}
