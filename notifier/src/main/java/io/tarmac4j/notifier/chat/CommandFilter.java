package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.ChatCommand;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.model.messages.RequestType;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Picks out the messages that are commands, and limits their rate. It never blocks. */
final class CommandFilter {
  sealed interface Response {}

  record Silence() implements Response {}

  record Answer(String text) implements Response {}

  record Relay(Request request) implements Response {}

  static final int BURST = 10;

  private final Config config;
  private final Supplier<String> botName;
  private final RateLimit commands;
  // Limited, so that two bots cannot answer each other for ever.
  private final RateLimit hints;
  private final RateLimit warnings;

  CommandFilter(Config config, Supplier<String> botName, InstantSource clock) {
    this.config = config;
    this.botName = botName;
    commands = new RateLimit(BURST, Duration.ofSeconds(2), clock);
    hints = new RateLimit(2, Duration.ofMinutes(1), clock);
    warnings = new RateLimit(1, Duration.ofMinutes(1), clock);
  }

  Response respond(ChatMessage message) {
    String text = message.text().strip();
    String name = Pattern.quote(botName.get());
    Matcher address =
        Pattern.compile("(?is)(?:" + name + "[:,]|@" + name + "[:,]?\\s)\\s*(.*)").matcher(text);
    boolean isAddressed = address.matches();
    if (!isAddressed && !message.direct() && !text.startsWith("!")) {
      return new Silence();
    }
    String command = isAddressed ? address.group(1) : text;
    Optional<Response> response = read(command);
    if (response.isEmpty()) {
      boolean forUs = isAddressed || message.direct();
      return CommandHints.of(command, forUs)
          .or(
              () ->
                  Optional.of("that is no command of mine; !help lists them").filter(any -> forUs))
          .filter(hint -> hints.allows(message.sender()))
          .<Response>map(Answer::new)
          .orElseGet(Silence::new);
    }
    if (commands.allows(message.sender())) {
      return response.get();
    }
    return warnings.allows(message.sender())
        ? new Answer("too many commands: I ignore this one, and any more that come as fast")
        : new Silence();
  }

  private Optional<Response> read(String text) {
    try {
      return ChatCommand.parse(text, config)
          .map(
              r ->
                  r.command() == RequestType.HELP
                      ? new Answer(RequestType.help(r.proposal()))
                      : new Relay(r));
    } catch (MalformedException e) {
      return Optional.of(new Answer(String.valueOf(e.getMessage())));
    }
  }
}
