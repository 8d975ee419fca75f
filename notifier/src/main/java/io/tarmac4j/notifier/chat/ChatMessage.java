package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Channel;

/**
 * A message that the bot has received.
 *
 * @param conversation where to answer: a channel's name, or the sender's if {@code direct}
 * @param direct whether it was sent privately to the bot
 */
public record ChatMessage(ChatUser sender, String conversation, boolean direct, String text) {
  /** The conversation, as a request names it to the router. */
  String address() {
    return Channel.address(sender.network(), conversation, direct);
  }
}
