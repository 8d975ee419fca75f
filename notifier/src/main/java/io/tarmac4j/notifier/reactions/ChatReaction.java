package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Announces in each of the target's channels on one network. */
public final class ChatReaction implements Reaction {

  private final @Nullable ChatNetwork network;
  private final Set<String> announced = Collections.newSetFromMap(Caches.recent());

  /** If the network is not configured, it only empties the queue. */
  public ChatReaction(@Nullable ChatNetwork network) {

    this.network = network;
  }

  /** If one channel refuses, the others still get the announcement, and a retry skips them. */
  @Override
  public void react(Event event, Target target) throws IOException {
    if (network == null || Announcement.of(event, target, TextStyle.PLAIN).isEmpty()) {
      return;
    }
    IOException refusal = null;
    for (Channel channel : Channel.of(target)) {
      String key = event.id() + " " + channel.address();
      if (channel.network().equals(network.name()) && !announced.contains(key)) {
        try {
          network.announce(channel, style -> Announcement.of(event, target, style).orElseThrow());
          announced.add(key);
        } catch (IOException e) {
          refusal = e;
        }
      }
    }
    if (refusal != null) {
      throw refusal;
    }
  }
}
