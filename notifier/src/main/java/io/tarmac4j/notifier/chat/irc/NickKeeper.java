package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Gets the bot's nick. Only its holder joins and speaks, so two notifiers never both answer.
 *
 * <p>If the nick is in use and the bot owns its account, the bot waits under a spare nick and asks
 * the holder whether it is a notifier. A holder that does not answer is removed by NickServ.
 */
final class NickKeeper {
  private static final String QUESTION = "\001TARMAC\001";
  private static final String ANSWER = "\001TARMAC alive\001";
  private static final int ROUNDS_TO_ANSWER = 5;
  private static final int ROUNDS_BETWEEN_QUESTIONS = 10;

  private final IrcSettings settings;
  private final ServerFeatures server;
  private final SendQueue queue;
  private final NickServ nickServ;
  private final boolean regains;
  private String spare = "";
  private boolean welcomed;
  private boolean held;
  private boolean taken;
  private boolean holderAnswered;
  private int rounds;
  private int answersLeft = 1;

  NickKeeper(
      IrcSettings settings,
      ServerFeatures server,
      SendQueue queue,
      NickServ nickServ,
      boolean mayRegain) {
    this.settings = settings;
    this.server = server;
    this.queue = queue;
    this.nickServ = nickServ;
    this.regains = mayRegain && settings.accountPassword() != null;
  }

  synchronized void on(IrcLine line) throws IOException {
    String sender = line.sender().nick();
    switch (line.command()) {
      case "433", "436", "437" -> inUse();
      case "001" -> {
        welcomed = true;
        named(line.parameter(0));
      }
      case "NICK" -> {
        if (server.same(sender, held ? settings.nick() : spare)) {
          named(line.last());
        }
      }
      case "PRIVMSG" -> {
        if (held && line.last().equals(QUESTION) && answersLeft-- > 0) {
          queue.protocol("NOTICE " + sender + " :" + ANSWER);
        }
      }
      case "NOTICE" ->
          holderAnswered |= line.last().equals(ANSWER) && server.same(sender, settings.nick());
      default -> {}
    }
  }

  /** Takes the next step towards the nick. It is called every few seconds. */
  synchronized void retry() {
    answersLeft = 2;
    if (!taken || (regains && !welcomed)) {
      return;
    }
    int round = rounds++ % ROUNDS_BETWEEN_QUESTIONS;
    if (regains && round == 0) {
      holderAnswered = false;
      queue.protocol("PRIVMSG " + settings.nick() + " :" + QUESTION);
    } else if (regains && round == ROUNDS_TO_ANSWER && !holderAnswered) {
      nickServ.send("GHOST " + settings.nick() + " " + settings.accountPassword());
    }
    queue.protocol("NICK " + settings.nick());
  }

  synchronized boolean held() {
    return held;
  }

  synchronized boolean taken() {
    return taken;
  }

  private void inUse() {
    taken = !held;
    if (regains && !welcomed) {
      // Nine characters, which every server allows.
      String start = settings.nick().substring(0, Math.min(5, settings.nick().length()));
      spare = start + ThreadLocalRandom.current().nextInt(1000, 10_000);
      queue.now("NICK " + spare);
    }
  }

  private void named(String nick) throws IOException {
    if (server.same(nick, settings.nick())) {
      held = true;
      taken = false;
    } else if (held || !nick.equals(spare)) {
      throw new IOException(
          "the server renamed the bot to %s; check irc_nick and irc_nickserv_password"
              .formatted(TextStyle.oneLine(nick)));
    }
  }
}
