package io.tarmac4j.notifier.chat;

/**
 * A message that the bot has received.
 *
 * @param conversation where to answer: a channel, or the sender's private conversation with the bot
 * @param direct whether it was sent privately to the bot
 * @param id unique, and the same for every notifier that gets this message
 */
public record ChatMessage(
    ChatUser sender, String conversation, boolean direct, String text, String id) {}
