package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.Authority;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatNetwork;
import io.tarmac4j.notifier.chat.ChatProbe;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;

/** IRC, as the rest of the notifier sees it. */
public final class IrcNetwork implements ChatNetwork {
  private static final int MAX_ANNOUNCED_LINES = 14;
  private static final int MAX_REPLY_LINES = 6;

  private final IrcClient client;
  private final TextStyle style;

  /** The nick under which each account last gave a command. */
  private final Map<String, String> nicks = Caches.recent();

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
  public void announce(Channel channel, String id, Function<TextStyle, Announcement> announcement)
      throws IOException {
    client.announce(channel.name(), lines(channel.name(), announcement));
  }

  @Override
  public void tell(String person, String id, Function<TextStyle, Announcement> announcement)
      throws IOException {
    // A request from another system may name anything as its channel.
    if (person.matches("[^\\s,:#&$@+!][^\\s,]*")) {
      client.tell(person, lines(person, announcement));
    }
  }

  @Override
  public String nameOf(String account) {
    return nicks.getOrDefault(account, account);
  }

  private List<String> lines(String recipient, Function<TextStyle, Announcement> announcement) {
    Announcement text = announcement.apply(style);
    var lines = new ArrayList<String>();
    text.lines().forEach(line -> lines.addAll(IrcText.wrap(recipient, text.prefix(), line)));
    if (lines.size() > MAX_ANNOUNCED_LINES) {
      lines.subList(MAX_ANNOUNCED_LINES - 1, lines.size()).clear();
      lines.add(text.prefix() + Announcement.TRIMMED);
    }
    return lines;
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
        .process(exchange -> listener.accept(ReconnectingIrcComponent.read(exchange)));
  }

  /** Sends whole PRIVMSG commands: Camel IRC would run a bare text that begins like a command. */
  @Override
  public void reply(ChatMessage message, String text) {
    String to = message.conversation();
    String prefix = message.direct() ? "" : message.sender().name() + ": ";
    String commands =
        text.lines()
            .flatMap(line -> IrcText.wrap(to, prefix, TextStyle.oneLine(line)).stream())
            .limit(MAX_REPLY_LINES)
            .map(line -> IrcText.privmsg(to, line))
            .collect(Collectors.joining("\n"));
    if (!commands.isEmpty()) {
      sendReply.accept(commands);
    }
  }

  @Override
  public boolean hasLanders(Target target) {
    return !target.get(Keys.LANDERS).isEmpty() || !target.get(Keys.LANDER_MASKS).isEmpty();
  }

  @Override
  public Authority authorize(ChatMessage message, List<Target> targets) throws IOException {
    var user = IrcUser.of(message.sender());
    CaseMapping names = client.names();
    boolean byAccount = targets.stream().anyMatch(target -> !target.get(Keys.LANDERS).isEmpty());
    var login = new AccountLookup.Login(null, false);
    try {
      login = byAccount ? client.login(message) : login;
    } catch (IOException e) {
      if (!targets.stream().allMatch(target -> user.isLander(target, null, names))) {
        throw e;
      }
    }
    String account = login.account();
    if (account != null) {
      nicks.put(account, user.nick());
    }
    return new Authority(
        account == null ? user.nick() : account,
        user.mask() + " (account " + (account == null ? "none" : account) + ")",
        targets.stream().filter(target -> user.isLander(target, account, names)).toList(),
        byAccount && account == null ? login.whyNoAccount() : null);
  }

  @Override
  public boolean isAt(Channel channel, String conversation) {
    return client.names().same(channel.name(), conversation);
  }

  @Override
  public Optional<String> trouble(Channel channel) {
    return client.trouble(channel.name());
  }

  @Override
  public ChatProbe probe() throws IOException {
    return new IrcProbe(client.settings()).run();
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
