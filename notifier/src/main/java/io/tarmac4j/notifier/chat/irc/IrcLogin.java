package io.tarmac4j.notifier.chat.irc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.Base64;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Registers the nick, and logs in to its account by SASL or, failing that, NickServ. */
final class IrcLogin {
  private static final Logger LOG = LoggerFactory.getLogger(IrcLogin.class);
  private static final int SASL_CHUNK = 400;

  private final IrcSettings settings;
  private final Consumer<String> send;
  private boolean loggedIn;
  private volatile boolean registered;
  private volatile boolean nickTaken;

  IrcLogin(IrcSettings settings, Consumer<String> send) {
    this.settings = settings;
    this.send = send;
  }

  void begin() {
    if (settings.accountPassword() != null) {
      send.accept("CAP REQ :sasl");
    }
    if (settings.password() != null) {
      send.accept("PASS :" + settings.password());
    }
    send.accept("NICK " + settings.nick());
    send.accept("USER tarmac 0 * :Tarmac4J");
  }

  void on(IrcLine line) throws IOException {
    switch (line.command()) {
      case "CAP" -> capability(line.parameter(1));
      case "AUTHENTICATE" -> authenticate();
      case "903", "907" -> {
        loggedIn = true;
        send.accept("CAP END");
      }
      case "902", "904", "905", "906" -> {
        LOG.warn(
            "IRC: SASL failed ({}); check irc_nickserv_password", TextStyle.oneLine(line.last()));
        send.accept("CAP END");
      }
      case "433", "436", "437" -> nickTaken = !registered;
      case "432" -> throw refusal("irc_nick", line);
      case "464" -> throw refusal("irc_password", line);
      case "001" -> welcome(line.parameter(0));
      case "NICK" -> {
        if (line.isFrom(settings.nick())) {
          keepOwnNick(line.last());
        }
      }
      default -> {}
    }
  }

  /** Asks for the nick again. With another nick, two notifiers would both answer each command. */
  void retry() {
    if (nickTaken) {
      send.accept("NICK " + settings.nick());
    }
  }

  boolean registered() {
    return registered;
  }

  boolean nickTaken() {
    return nickTaken;
  }

  private void capability(String answer) {
    if (answer.equals("ACK")) {
      send.accept("AUTHENTICATE PLAIN");
    } else if (answer.equals("NAK")) {
      send.accept("CAP END");
    }
  }

  private void authenticate() {
    if (settings.accountPassword() == null) {
      return;
    }
    String plain = String.join("\0", settings.nick(), settings.nick(), settings.accountPassword());
    String rest = Base64.getEncoder().encodeToString(plain.getBytes(UTF_8));
    for (; rest.length() >= SASL_CHUNK; rest = rest.substring(SASL_CHUNK)) {
      send.accept("AUTHENTICATE " + rest.substring(0, SASL_CHUNK));
    }
    send.accept("AUTHENTICATE " + (rest.isEmpty() ? "+" : rest));
  }

  private void welcome(String nick) throws IOException {
    keepOwnNick(nick);
    registered = true;
    nickTaken = false;
    if (settings.accountPassword() != null && !loggedIn) {
      send.accept(IrcText.privmsg("NickServ", "IDENTIFY " + settings.accountPassword()));
    }
  }

  private void keepOwnNick(String nick) throws IOException {
    if (!IrcText.same(nick, settings.nick())) {
      throw new IOException(
          "the server renamed the bot to %s; check irc_nick and irc_nickserv_password"
              .formatted(TextStyle.oneLine(nick)));
    }
  }

  private static IOException refusal(String key, IrcLine line) {
    return new IOException(
        "the server refuses " + key + " (" + TextStyle.oneLine(line.last()) + ")");
  }
}
