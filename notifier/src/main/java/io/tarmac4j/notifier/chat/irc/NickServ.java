package io.tarmac4j.notifier.chat.irc;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends commands to NickServ by a route that only services can be at the end of. A PRIVMSG would go
 * to whoever took that nick while services were down.
 */
final class NickServ {
  private static final Logger LOG = LoggerFactory.getLogger(NickServ.class);
  private static final List<String> ROUTES = List.of("SQUERY NickServ :", "NICKSERV ", "NS ");

  private final SendQueue queue;
  private int route;
  private String last = "";
  private boolean away;

  NickServ(SendQueue queue) {
    this.queue = queue;
  }

  synchronized void send(String command) {
    last = command;
    away = false;
    if (route < ROUTES.size()) {
      queue.protocol(ROUTES.get(route) + command);
    }
  }

  synchronized void on(IrcLine line) {
    if (last.isEmpty() || route == ROUTES.size()) {
      return;
    }
    String about = line.parameter(1);
    if (line.command().equals("421") && ROUTES.get(route).startsWith(about + " ")) {
      if (++route == ROUTES.size()) {
        LOG.warn("IRC: cannot log in: the server has no SASL, no SQUERY and no NICKSERV command");
      }
      send(last);
    } else if (line.command().equals("440")
        || (line.command().matches("401|408") && about.equalsIgnoreCase("NickServ"))) {
      away = true;
    }
  }

  /** Whether the last command found no services. */
  synchronized boolean wasAway() {
    return away;
  }
}
