package io.tarmac4j.deploy.log;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Filters the messaging libraries' logs, which have a line for each consumer and attempt. */
final class BrokerLogFilter {
  private static final Duration REPEATS = Duration.ofMinutes(1);
  private static final int MOST_KINDS = 100;

  /** Numbers, ids and quoted names, which are ignored when lines are compared. */
  private static final Pattern DETAILS = Pattern.compile("'[^']*'|\\b[0-9a-f-]+\\b");

  private static final Pattern LIBRARIES =
      Pattern.compile(
          "org\\.(apache\\.activemq|apache\\.camel\\.component\\.jms|springframework\\.jms"
              + "|messaginghub)\\..*|io\\.netty\\..*");

  private static final Pattern NO_NEWS =
      Pattern.compile(
          String.join(
              "|",
              // An expired message was dropped, as intended.
              "^AMQ222(165|166|146|147)",
              // A client disconnected without closing its session.
              "^AMQ222(061|107)|^AMQ222067.*REMOTE_DISCONNECT|^AMQ332069.*: *$",
              // The same, with data still unread or unsent.
              "^AMQ(222067|332069).*(Connection reset|Broken pipe|ClosedChannelException)",
              // The broker went down, which ReconnectingFactory logs once.
              "^AMQ212037|AMQ2190(06|10|15|16|17|18|19)|(Session|Consumer|Connection) is closed",
              "^Could not refresh JMS Connection|^Exception inside the DMLC|no broker answers at",
              // A message came as its route stopped, and stays with the broker.
              "^Rejecting received message"));

  private final Map<String, Instant> lastSaid = new HashMap<>();

  /** Whether to drop a line. Similar lines are logged once a minute. */
  boolean hides(String logger, String text, Instant now, boolean debug) {
    if (!LIBRARIES.matcher(logger).matches()) {
      return false;
    }
    if (!debug && NO_NEWS.matcher(text).find()) {
      return true;
    }
    lastSaid.values().removeIf(time -> !time.plus(REPEATS).isAfter(now));
    return lastSaid.size() >= MOST_KINDS
        || lastSaid.putIfAbsent(DETAILS.matcher(text).replaceAll(""), now) != null;
  }
}
