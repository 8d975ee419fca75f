package io.tarmac4j.notifier.chat;

import io.tarmac4j.notifier.chat.irc.IrcText;
import io.tarmac4j.notifier.chat.irc.IrcUser;
import java.util.Optional;

/** A message from someone, to a channel or to the bot. */
public record ChatMessage(IrcUser sender, String recipient, String text) {

  /** Empty for a private message. */
  public Optional<String> channel() {
    return Optional.of(recipient).filter(IrcText::isChannel);
  }

  /** Where the answer goes. */
  public String replyTo() {
    return channel().orElse(sender.nick());
  }
}
