package io.tarmac4j.notifier.chat.irc;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What the server has said of itself: its 005 tokens, and the capabilities that are enabled. */
final class ServerFeatures {
  private final Map<String, String> tokens = new ConcurrentHashMap<>();
  private final Set<String> enabled = ConcurrentHashMap.newKeySet();

  void on(IrcLine line) {
    if (line.command().equals("005")) {
      for (int i = 1; i < line.parameters().size() - 1; i++) {
        String[] token = line.parameter(i).split("=", 2);
        tokens.put(token[0], token.length == 2 ? token[1] : "");
      }
    } else if (line.command().equals("CAP") && line.parameter(1).equals("ACK")) {
      enabled.addAll(capabilities(line));
    } else if (line.command().equals("CAP") && line.parameter(1).equals("DEL")) {
      capabilities(line).forEach(enabled::remove);
    }
  }

  /** The names that a CAP line lists, without their values. */
  static List<String> capabilities(IrcLine line) {
    return List.of(line.last().strip().replaceAll("=\\S*", "").split(" +", -1));
  }

  boolean has(String capability) {
    return enabled.contains(capability);
  }

  /** A 005 token's value; empty if there is none. */
  String token(String name) {
    return tokens.getOrDefault(name, "");
  }

  CaseMapping names() {
    return CaseMapping.named(token("CASEMAPPING"));
  }

  boolean same(String name, String other) {
    return names().same(name, other);
  }
}
