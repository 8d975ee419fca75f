package io.tarmac4j.notifier.chat.irc;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.schwering.irc.lib.IRCParser;

/** One line from the server. The user and host of a sender that is a server are empty. */
record IrcLine(IrcUser sender, String command, List<String> parameters) {

  /** Empty when the line is no IRC message. */
  static Optional<IrcLine> parse(String text) {
    try {
      var parser = new IRCParser(text, true);
      var sender =
          new IrcUser(
              Objects.requireNonNullElse(parser.getNick(), ""),
              Objects.requireNonNullElse(parser.getUsername(), ""),
              Objects.requireNonNullElse(parser.getHost(), ""));
      var parameters =
          IntStream.rangeClosed(1, parser.getParameterCount()).mapToObj(parser::getParameter);
      return Optional.of(
          new IrcLine(sender, parser.getCommand().toUpperCase(Locale.ROOT), parameters.toList()));
    } catch (IndexOutOfBoundsException malformed) {
      return Optional.empty();
    }
  }

  /** Counted from 0; empty when there is none. */
  String parameter(int index) {
    return index >= 0 && index < parameters.size() ? parameters.get(index) : "";
  }

  String last() {
    return parameter(parameters.size() - 1);
  }

  boolean isFrom(String nick) {
    return IrcText.same(sender.nick(), nick);
  }
}
