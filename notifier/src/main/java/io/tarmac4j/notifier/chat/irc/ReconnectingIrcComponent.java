package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.notifier.chat.ChatMessage;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.component.irc.IrcComponent;
import org.apache.camel.component.irc.IrcConfiguration;
import org.apache.camel.component.irc.IrcEndpoint;
import org.apache.camel.component.irc.IrcMessage;
import org.apache.camel.spi.annotations.Component;
import org.schwering.irc.lib.IRCConnection;
import org.schwering.irc.lib.IRCEventListener;
import org.schwering.irc.lib.IRCUser;

/**
 * Camel IRC on top of an {@link IrcClient}. Camel's consumers and producers never replace their
 * connection, so they get one that stays valid while the client reconnects.
 */
@Component("irc,ircs")
public final class ReconnectingIrcComponent extends IrcComponent {
  private final IrcClient client;

  private ReconnectingIrcComponent(IrcClient client) {
    this.client = client;
  }

  /** Adds the component and gives its endpoint, whose URI holds no secret. */
  static Endpoint endpoint(CamelContext context, IrcClient client) {
    var component = new ReconnectingIrcComponent(client);
    context.addComponent("irc", component);
    var configuration = new IrcConfiguration();
    configuration.setHostname(client.settings().host());
    configuration.setNickname(client.settings().nick());
    configuration.setUsername("tarmac");
    configuration.setCommandTimeout(0);
    return new IrcEndpoint("irc://" + client.settings(), component, configuration);
  }

  /** The message that the endpoint's consumer received. */
  static ChatMessage read(Exchange exchange) {
    return ((Sender) ((IrcMessage) exchange.getMessage()).getUser()).message;
  }

  /** Carries a message through Camel IRC, which has no place for tags. */
  private static final class Sender extends IRCUser {
    private final ChatMessage message;

    Sender(IrcUser person, ChatMessage message) {
      super(person.nick(), person.user(), person.host());
      this.message = message;
    }
  }

  @Override
  protected IRCConnection createConnection(IrcConfiguration configuration) {
    var connection = new StableConnection(client, client.settings());
    client.onMessage(connection::deliver);
    return connection;
  }

  /** Passes on only PRIVMSG. If Camel saw that the nick is in use, it would take another. */
  private static final class StableConnection extends IRCConnection {
    private final List<IRCEventListener> listeners = new CopyOnWriteArrayList<>();
    private final IrcClient client;

    StableConnection(IrcClient client, IrcSettings settings) {
      super(settings.host(), new int[] {settings.port()}, null, settings.nick(), "", "");
      this.client = client;
    }

    void deliver(ChatMessage message) {
      var user = new Sender(IrcUser.of(message.sender()), message);
      listeners.forEach(it -> it.onPrivmsg(message.conversation(), user, message.text()));
    }

    @Override
    public synchronized void addIRCEventListener(IRCEventListener listener) {
      listeners.add(listener);
    }

    @Override
    public synchronized boolean removeIRCEventListener(IRCEventListener listener) {
      return listeners.remove(listener);
    }

    @Override
    public boolean isConnected() {
      return true;
    }

    @Override
    public void send(String line) {
      if (line.startsWith("PRIVMSG ")) {
        client.reply(line.lines().toList());
      }
    }

    @Override
    public synchronized void close() {
      client.close();
    }
  }
}
