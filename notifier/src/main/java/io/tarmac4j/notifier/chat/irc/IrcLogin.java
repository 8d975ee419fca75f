package io.tarmac4j.notifier.chat.irc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks for capabilities, and logs in to the nick's account by SASL or, failing that, NickServ. */
final class IrcLogin {
  private static final Logger LOG = LoggerFactory.getLogger(IrcLogin.class);
  private static final int SASL_CHUNK = 400;
  private static final Set<String> WANTED = Set.of("account-tag", "batch", "server-time");

  private final IrcSettings settings;
  private final SendQueue queue;
  private final NickServ nickServ;
  private final List<String> offered = new ArrayList<>();
  private boolean welcomed;
  private boolean identified;
  private boolean loggedIn;
  private String saslFailure = "";

  IrcLogin(IrcSettings settings, SendQueue queue, NickServ nickServ) {
    this.settings = settings;
    this.queue = queue;
    this.nickServ = nickServ;
  }

  void begin() {
    queue.now("CAP LS 302");
    if (settings.password() != null) {
      queue.now("PASS :" + settings.password());
    }
    queue.now("NICK " + settings.nick());
    queue.now("USER tarmac 0 * :Tarmac4J");
  }

  synchronized void on(IrcLine line) throws IOException {
    switch (line.command()) {
      case "CAP" -> capability(line);
      case "AUTHENTICATE" -> authenticate();
      case "900" -> loggedIn = true;
      case "901" -> {
        loggedIn = false;
        identified = false;
      }
      case "903", "907" -> {
        loggedIn = true;
        endNegotiation();
      }
      case "902", "904", "905", "906" -> {
        saslFailure = "SASL failed (" + TextStyle.oneLine(line.last()) + ")";
        LOG.warn("IRC: {}; check irc_nickserv_password", saslFailure);
        endNegotiation();
      }
      case "432" -> {
        if (!welcomed) {
          throw refusal("irc_nick", line);
        }
      }
      case "464" -> throw refusal("irc_password", line);
      case "001" -> welcomed = true;
      default -> {}
    }
  }

  /** Tells NickServ the password if need be: once, and again whenever services were away. */
  synchronized void identify() {
    if (settings.accountPassword() != null && !loggedIn && (!identified || nickServ.wasAway())) {
      identified = true;
      nickServ.send("IDENTIFY " + settings.accountPassword());
    }
  }

  synchronized boolean loggedIn() {
    return loggedIn;
  }

  /** Why the login is known to have failed; empty if it is not. */
  synchronized String failure() {
    if (loggedIn) {
      return "";
    }
    return nickServ.wasAway() && saslFailure.isEmpty() ? "services are away" : saslFailure;
  }

  private void capability(IrcLine line) {
    List<String> names = ServerFeatures.capabilities(line);
    switch (line.parameter(1)) {
      case "LS", "NEW" -> {
        offered.addAll(names);
        if (!line.parameter(2).equals("*")) {
          request();
        }
      }
      case "ACK" -> {
        if (names.contains("sasl")) {
          send("AUTHENTICATE PLAIN");
        } else {
          endNegotiation();
        }
      }
      case "NAK" -> endNegotiation();
      default -> {}
    }
  }

  private void request() {
    boolean wantsSasl = settings.accountPassword() != null && !loggedIn;
    offered.removeIf(name -> !WANTED.contains(name) && !(wantsSasl && name.equals("sasl")));
    if (offered.isEmpty()) {
      endNegotiation();
    } else {
      send("CAP REQ :" + String.join(" ", offered));
    }
    offered.clear();
  }

  private void endNegotiation() {
    if (!welcomed) {
      send("CAP END");
    }
  }

  private void authenticate() {
    if (settings.accountPassword() == null) {
      return;
    }
    String plain = String.join("\0", settings.nick(), settings.nick(), settings.accountPassword());
    String rest = Base64.getEncoder().encodeToString(plain.getBytes(UTF_8));
    for (; rest.length() >= SASL_CHUNK; rest = rest.substring(SASL_CHUNK)) {
      send("AUTHENTICATE " + rest.substring(0, SASL_CHUNK));
    }
    send("AUTHENTICATE " + (rest.isEmpty() ? "+" : rest));
  }

  private void send(String line) {
    if (welcomed) {
      queue.protocol(line);
    } else {
      queue.now(line);
    }
  }

  private static IOException refusal(String key, IrcLine line) {
    return new IOException(
        "the server refuses " + key + " (" + TextStyle.oneLine(line.last()) + ")");
  }
}
