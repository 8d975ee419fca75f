package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatNews;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Announces in each of the target's channels on one network, and tells those who asked. What a
 * channel refuses stays on the broker, which retries in any order; so each channel also has a
 * backlog, which keeps the order.
 */
public final class ChatReaction implements Reaction {
  private final @Nullable ChatNetwork network;
  private final Set<String> announced = Collections.newSetFromMap(Caches.recent());
  private final Map<String, List<ChatNews>> backlogs = new HashMap<>();

  /** If the network is not configured, it only empties the queue. */
  public ChatReaction(@Nullable ChatNetwork network) {
    this.network = network;
  }

  /** If one channel refuses, the others still get the announcement, and a retry skips them. */
  @Override
  public synchronized void react(Event event, Target target) throws IOException {
    if (network == null) {
      return;
    }
    var news = new ChatNews(event, target, network);
    IOException refusal = null;
    for (Channel channel : Channel.of(target)) {
      String key = key(event, channel.address());
      if (channel.network().equals(network.name())
          && !announced.contains(key)
          && news.in(channel, TextStyle.PLAIN).isPresent()) {
        try {
          announce(channel, news);
        } catch (IOException e) {
          refusal = announced.contains(key) ? refusal : e;
        }
      }
    }
    for (String person : news.people()) {
      if (!announced.contains(key(event, person))) {
        network.tell(person, event.id(), news::privately);
        announced.add(key(event, person));
      }
    }
    if (refusal != null) {
      throw refusal;
    }
  }

  private void announce(Channel channel, ChatNews latest) throws IOException {
    List<ChatNews> backlog = backlogs.computeIfAbsent(channel.address(), any -> new ArrayList<>());
    if (backlog.stream().noneMatch(held -> held.event().id().equals(latest.event().id()))) {
      backlog.add(latest);
      backlog.sort(Comparator.comparing(held -> held.event().time()));
    }
    while (!backlog.isEmpty()) {
      ChatNews next = backlog.remove(0);
      try {
        next.network()
            .announce(channel, next.event().id(), style -> next.in(channel, style).orElseThrow());
      } catch (IOException e) {
        backlog.add(0, next);
        throw e;
      }
      announced.add(key(next.event(), channel.address()));
    }
  }

  private static String key(Event event, String recipient) {
    return event.id() + " " + recipient;
  }
}
