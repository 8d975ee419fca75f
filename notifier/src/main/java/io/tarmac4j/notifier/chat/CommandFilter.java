package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.messages.ChatCommand;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import io.tarmac4j.notifier.chat.irc.IrcText;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Picks the commands out of all that is said, without waiting for anything. */
final class CommandFilter {
  /** What to do about a message. */
  sealed interface Response {}

  record Silence() implements Response {}

  record Answer(String text) implements Response {}

  record Relay(Request request) implements Response {}

  static final int BURST = 10;

  private final Config config;
  private final String nick;
  private final Pattern addressed;
  private final RateLimit commands;
  // Rare, so that two bots cannot keep each other talking.
  private final RateLimit hints;
  private final RateLimit warnings;

  CommandFilter(Config config, InstantSource clock) {
    this.config = config;
    nick = IrcText.fold(config.get(Keys.IRC_NICK));
    addressed = Pattern.compile("(?is)" + Pattern.quote(nick) + "[:,]\\s*(.*)");
    commands = new RateLimit(BURST, Duration.ofSeconds(2), clock);
    hints = new RateLimit(2, Duration.ofMinutes(1), clock);
    warnings = new RateLimit(1, Duration.ofMinutes(1), clock);
  }

  Response hear(ChatMessage heard) {
    boolean isCtcp = heard.text().startsWith("\001");
    boolean isPrivate = IrcText.fold(heard.recipient()).equals(nick);
    if (isCtcp || heard.sender().host().isEmpty() || (!isPrivate && heard.channel().isEmpty())) {
      return new Silence();
    }
    String text = heard.text().strip();
    Matcher address = addressed.matcher(text);
    boolean isAddressed = address.matches();
    if (!isAddressed && !isPrivate && !text.startsWith("!")) {
      return new Silence();
    }
    Optional<Response> response = read(isAddressed ? address.group(1) : text);
    if (response.isEmpty()) {
      return (isAddressed || isPrivate) && hints.allows(heard.sender())
          ? new Answer("that is no command of mine; !help lists them")
          : new Silence();
    }
    if (commands.allows(heard.sender())) {
      return response.get();
    }
    return warnings.allows(heard.sender())
        ? new Answer("too many commands: I ignore this one, and any more that come as fast")
        : new Silence();
  }

  private Optional<Response> read(String text) {
    try {
      return ChatCommand.parse(text, config)
          .map(
              r -> r.command() == RequestType.HELP ? new Answer(RequestType.help()) : new Relay(r));
    } catch (MalformedException e) {
      return Optional.of(new Answer(String.valueOf(e.getMessage())));
    }
  }
}
