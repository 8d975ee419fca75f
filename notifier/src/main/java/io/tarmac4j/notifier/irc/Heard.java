package io.tarmac4j.notifier.irc;

import java.util.Optional;

/** A message from someone, to a channel or to the bot. */
public record Heard(Sender sender, String recipient, String text) {

  /** Empty for a private message. */
  public Optional<String> channel() {
    return Optional.of(recipient).filter(IrcText::isChannel);
  }

  /** Where the answer goes. */
  public String replyTo() {
    return channel().orElse(sender.nick());
  }
}
