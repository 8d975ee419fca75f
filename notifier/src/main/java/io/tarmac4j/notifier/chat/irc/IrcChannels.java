package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.notifier.chat.TextStyle;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Updates each configured channel's membership from the server's messages. */
final class IrcChannels {
  private final Map<String, ChannelMembership> channels = new LinkedHashMap<>();
  private final String nick;

  IrcChannels(IrcSettings settings, Consumer<String> send) {
    nick = settings.nick();
    settings
        .channels()
        .forEach(
            (name, key) ->
                channels.put(
                    IrcText.fold(name), new ChannelMembership(name, key, settings.pace(), send)));
  }

  void join() {
    channels.values().forEach(channel -> channel.join(Instant.now()));
  }

  void on(IrcLine line) {
    switch (line.command()) {
      case "JOIN" -> own(line).ifPresent(ChannelMembership::joined);
      case "PART" -> own(line).ifPresent(channel -> channel.left("removed by the server"));
      case "KICK" -> {
        if (IrcText.same(line.parameter(1), nick)) {
          find(line.parameter(0)).ifPresent(c -> c.left("kicked by " + line.sender().nick()));
        }
      }
      case "MODE" -> find(line.parameter(0)).ifPresent(ChannelMembership::unmute);
      case "INVITE" -> find(line.parameter(1)).ifPresent(ChannelMembership::invited);
      default -> {
        if (line.command().matches("4\\d\\d")) {
          find(line.parameter(1))
              .ifPresent(channel -> channel.refused(TextStyle.oneLine(line.last()), Instant.now()));
        }
      }
    }
  }

  Optional<ChannelMembership> find(String name) {
    return Optional.ofNullable(channels.get(IrcText.fold(name)));
  }

  private Optional<ChannelMembership> own(IrcLine line) {
    return find(line.parameter(0)).filter(channel -> line.isFrom(nick));
  }
}
