package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.camel.builder.RouteBuilder;

/**
 * The bot's connection to one chat network. Each network has its own queue of announcements and its
 * own threads, so an outage of one never delays another. Its {@code toString} names it in the log.
 */
public interface ChatNetwork extends AutoCloseable {
  /** The name that its channels and users carry: {@link Channel#network}. */
  String name();

  /** The name by which people address the bot, as in {@code tarmac: land 42}. */
  String botName();

  /** Starts connecting in the background, unless it has already. */
  void open();

  /** Whether this process can speak now. While it cannot, announcements stay on the broker. */
  boolean ready();

  /**
   * Connects if need be, and returns once the server has accepted the announcement.
   *
   * @param id the same whenever this announcement is repeated
   * @param announcement writes the announcement in any style that the network needs
   * @throws IOException if it should be tried again later
   */
  void announce(Channel channel, String id, Function<TextStyle, Announcement> announcement)
      throws IOException;

  /** As {@link #announce}, but to one person. If they cannot be reached, it is dropped. */
  void tell(String person, String id, Function<TextStyle, Announcement> announcement)
      throws IOException;

  /** What to call the person whose {@link Authority#name} this is, so that they notice. */
  default String nameOf(String recorded) {
    return recorded;
  }

  /** Gives people's messages to {@code listener}, which does not block. */
  void listen(RouteBuilder routes, Consumer<ChatMessage> listener) throws Exception;

  /** Answers a message with plain text, without blocking. An answer may be lost in an outage. */
  void reply(ChatMessage message, String text);

  /** Whether the target names any lander on this network. */
  boolean hasLanders(Target target);

  /** Finds out who sent a message, and which of these targets they may command. */
  Authority authorize(ChatMessage message, List<Target> targets) throws IOException;

  /** Whether a message's conversation is this channel, which may have several spellings. */
  boolean isAt(Channel channel, String conversation);

  /** Why this process cannot speak in a channel. It never blocks. */
  Optional<String> trouble(Channel channel);

  /**
   * Connects, logs in and joins, without saying anything.
   *
   * @throws IOException that says what is wrong
   */
  ChatProbe probe() throws IOException;

  @Override
  void close();
}
