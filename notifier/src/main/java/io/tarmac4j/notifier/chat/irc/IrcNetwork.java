package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.Authority;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatUser;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;

/** IRC, as the rest of the notifier sees it. */
public final class IrcNetwork implements ChatNetwork {
  private static final int MAX_ANNOUNCED_LINES = 14;

  private final IrcClient client;
  private final TextStyle style;
  private volatile Consumer<String> sendReply = line -> {};

  private IrcNetwork(IrcSettings settings, boolean colors) {
    client = new IrcClient(settings);
    style = colors ? IrcText::markUp : TextStyle.PLAIN;
  }

  /** Empty if no {@code irc_server} is configured. It does not connect yet. */
  public static Optional<ChatNetwork> of(Config config) {
    return IrcSettings.of(config).map(found -> new IrcNetwork(found, config.get(Keys.IRC_COLORS)));
  }

  @Override
  public String name() {
    return Channel.DEFAULT_NETWORK;
  }

  @Override
  public String botName() {
    return client.settings().nick();
  }

  @Override
  public void open() {
    client.open();
  }

  @Override
  public boolean ready() {
    return client.ready();
  }

  @Override
  public void announce(Channel channel, Function<TextStyle, Announcement> announcement)
      throws IOException {
    Announcement text = announcement.apply(style);
    var lines = new ArrayList<String>();
    text.lines().forEach(line -> lines.addAll(IrcText.wrap(channel.name(), text.prefix(), line)));
    if (lines.size() > MAX_ANNOUNCED_LINES) {
      lines.subList(MAX_ANNOUNCED_LINES - 1, lines.size()).clear();
      lines.add(text.prefix() + Announcement.TRIMMED);
    }
    client.announce(channel.name(), lines);
  }

  @Override
  public void listen(RouteBuilder routes, Consumer<ChatMessage> listener) throws Exception {
    Endpoint endpoint = ReconnectingIrcComponent.endpoint(routes.getContext(), client);
    ProducerTemplate template = routes.getContext().createProducerTemplate();
    routes.getContext().addService(template);
    sendReply = line -> template.sendBody(endpoint, line);
    routes
        .from(endpoint)
        .routeId("irc-commands")
        .process(
            exchange -> ReconnectingIrcComponent.read(exchange, botName()).ifPresent(listener));
  }

  /** Sends whole PRIVMSG commands: Camel IRC would run a bare text that begins like a command. */
  @Override
  public void reply(ChatMessage message, String text) {
    String to = message.conversation();
    String prefix = message.direct() ? "" : message.sender().name() + ": ";
    text.lines()
        .flatMap(line -> IrcText.wrap(to, prefix, TextStyle.oneLine(line)).stream())
        .limit(SendQueue.BURST)
        .forEach(line -> sendReply.accept(IrcText.privmsg(to, line)));
  }

  @Override
  public boolean hasLanders(Target target) {
    return !target.get(Keys.LANDERS).isEmpty() || !target.get(Keys.LANDER_MASKS).isEmpty();
  }

  @Override
  public Authority authorize(ChatUser sender, List<Target> targets) throws IOException {
    var user = IrcUser.of(sender);
    boolean byAccount = targets.stream().anyMatch(target -> !target.get(Keys.LANDERS).isEmpty());
    Optional<String> account = byAccount ? client.account(user) : Optional.empty();
    return new Authority(
        account.orElse(user.nick()),
        user.mask() + " (account " + account.orElse("none") + ")",
        targets.stream().filter(target -> user.isLander(target, account)).toList(),
        byAccount && account.isEmpty() ? "you are not logged in to services" : null);
  }

  @Override
  public void close() {
    client.close();
  }

  @Override
  public String toString() {
    return "IRC";
  }
}
