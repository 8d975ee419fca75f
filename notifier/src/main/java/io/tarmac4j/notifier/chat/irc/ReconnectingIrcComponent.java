package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.notifier.chat.ChatMessage;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.component.irc.IrcComponent;
import org.apache.camel.component.irc.IrcConfiguration;
import org.apache.camel.component.irc.IrcConstants;
import org.apache.camel.component.irc.IrcEndpoint;
import org.apache.camel.spi.annotations.Component;
import org.schwering.irc.lib.IRCConnection;
import org.schwering.irc.lib.IRCEventListener;
import org.schwering.irc.lib.IRCUser;

/**
 * Camel IRC on top of an {@link IrcClient}. Its consumers and producers hold one connection for
 * life, so they are given one that outlives the sockets beneath it.
 */
@Component("irc,ircs")
public final class ReconnectingIrcComponent extends IrcComponent {
  private final IrcClient link;

  private ReconnectingIrcComponent(IrcClient link) {
    this.link = link;
  }

  /** Adds the component and gives its endpoint, whose URI holds no secret. */
  public static Endpoint endpoint(CamelContext context, IrcClient link) {
    var component = new ReconnectingIrcComponent(link);
    context.addComponent("irc", component);
    var configuration = new IrcConfiguration();
    configuration.setHostname(link.settings().host());
    configuration.setNickname(link.settings().nick());
    configuration.setUsername("tarmac");
    configuration.setCommandTimeout(0);
    return new IrcEndpoint("irc://" + link.settings(), component, configuration);
  }

  /** The message that the endpoint's consumer received. */
  public static ChatMessage heard(Exchange exchange) {
    var message = exchange.getMessage();
    return new ChatMessage(
        new IrcUser(
            Objects.toString(message.getHeader(IrcConstants.IRC_USER_NICK), ""),
            Objects.toString(message.getHeader(IrcConstants.IRC_USER_USERNAME), ""),
            Objects.toString(message.getHeader(IrcConstants.IRC_USER_HOST), "")),
        Objects.toString(message.getHeader(IrcConstants.IRC_TARGET), ""),
        Objects.toString(message.getBody(), ""));
  }

  /**
   * Bodies for the endpoint's producer, which would obey a bare text that begins like a command.
   */
  public static List<String> answer(ChatMessage heard, String text) {
    String prefix = heard.channel().isPresent() ? heard.sender().nick() + ": " : "";
    return text.lines()
        .flatMap(line -> IrcText.wrap(heard.replyTo(), prefix, IrcText.plain(line)).stream())
        .limit(SendQueue.BURST)
        .map(line -> IrcText.privmsg(heard.replyTo(), line))
        .toList();
  }

  @Override
  protected IRCConnection createConnection(IrcConfiguration configuration) {
    var connection = new LastingConnection(link);
    link.onHeard(connection::tell);
    return connection;
  }

  /** Passes on messages and nothing else: told of a nick in use, Camel would take another. */
  private static final class LastingConnection extends IRCConnection {
    private final List<IRCEventListener> listeners = new CopyOnWriteArrayList<>();
    private final IrcClient link;

    LastingConnection(IrcClient link) {
      super(
          link.settings().host(),
          new int[] {link.settings().port()},
          null,
          link.settings().nick(),
          "",
          "");
      this.link = link;
    }

    void tell(ChatMessage heard) {
      IrcUser person = heard.sender();
      var user = new IRCUser(person.nick(), person.user(), person.host());
      listeners.forEach(listener -> listener.onPrivmsg(heard.recipient(), user, heard.text()));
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
        link.reply(line);
      }
    }

    @Override
    public synchronized void close() {
      link.close();
    }
  }
}
