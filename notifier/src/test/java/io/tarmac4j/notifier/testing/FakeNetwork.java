package io.tarmac4j.notifier.testing;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.Authority;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatProbe;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.camel.builder.RouteBuilder;

/**
 * A network that only identifies people: every sender has one account, listed in landers or not.
 */
public final class FakeNetwork implements ChatNetwork {
  public String account = "ada";
  public boolean down;
  private final String name;

  public FakeNetwork(String name) {
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean hasLanders(Target target) {
    return !target.get(Keys.LANDERS).isEmpty();
  }

  @Override
  public Authority authorize(ChatMessage message, List<Target> targets) throws IOException {
    if (down) {
      throw new IOException("no answer");
    }
    var allowed = targets.stream().filter(t -> t.get(Keys.LANDERS).contains(account)).toList();
    return new Authority(account, message.sender().id(), allowed, "a hint");
  }

  @Override
  public boolean isAt(Channel channel, String conversation) {
    return channel.name().equalsIgnoreCase(conversation);
  }

  @Override
  public Optional<String> trouble(Channel channel) {
    return Optional.empty();
  }

  @Override
  public ChatProbe probe() {
    throw new UnsupportedOperationException();
  }

  @Override
  public String botName() {
    return "tarmac";
  }

  @Override
  public void open() {}

  @Override
  public boolean ready() {
    return !down;
  }

  @Override
  public void announce(Channel channel, String id, Function<TextStyle, Announcement> announcement) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void tell(String person, String id, Function<TextStyle, Announcement> announcement) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void listen(RouteBuilder routes, Consumer<ChatMessage> listener) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void reply(ChatMessage message, String text) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {}
}
