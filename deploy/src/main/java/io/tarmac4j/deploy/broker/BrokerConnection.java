package io.tarmac4j.deploy.broker;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Listen;
import io.tarmac4j.model.messages.Address;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import java.io.IOException;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.remoting.impl.netty.TransportConstants;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.LoggingLevel;
import org.apache.camel.component.jms.JmsComponent;
import org.apache.camel.component.jms.JmsConfiguration;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;
import org.messaginghub.pooled.jms.JmsPoolConnectionFactory;

/** This process's connections to a broker. */
public final class BrokerConnection implements AutoCloseable {
  private static final int DIAL_MILLIS = 5000;

  private final boolean inProcess;
  private final String place;
  private final ActiveMQConnectionFactory factory;
  private final ReconnectingFactory connections;
  private final JmsPoolConnectionFactory pool = new JmsPoolConnectionFactory();

  /** Connections to the broker at {@code url}. Nothing connects until it is used. */
  public BrokerConnection(String url, @Nullable BrokerLogin login) {
    inProcess = url.equals(EmbeddedBroker.URL);
    try {
      factory = new ActiveMQConnectionFactory(url);
    } catch (IllegalStateException e) {
      // The exception's message would quote the URL, which may hold a password.
      throw new ConfigException(
          "broker_url is no Artemis URL; percent-encode what is not a letter or digit in a value");
    }
    // The URL's options may hold passwords, so only hosts and ports are ever shown.
    var places = new StringJoiner(" or ");
    for (TransportConfiguration connector : factory.getStaticConnectors()) {
      Map<String, Object> options = connector.getParams();
      options.putIfAbsent(TransportConstants.NETTY_CONNECT_TIMEOUT, DIAL_MILLIS);
      places.add(options.get("host") + ":" + options.get("port"));
    }
    place = inProcess ? url : places.toString();
    // Routes reconnect by themselves. A reconnecting client would block them, and a shutdown.
    factory.setInitialConnectAttempts(1);
    factory.setReconnectAttempts(0);
    factory.setRetryInterval(1);
    // No prefetch: a job would wait behind a long one while another merger is idle.
    factory.setConsumerWindowSize(0);
    factory.setCacheDestinations(true);
    if (login != null) {
      factory.setUser(login.user()).setPassword(login.password().reveal());
    }
    connections = new ReconnectingFactory(factory, this::explain);
    pool.setConnectionFactory(connections);
    pool.setConnectionIdleTimeout(0);
  }

  /** Connections to the broker that runs in another process. */
  public static BrokerConnection to(Config config) throws IOException {
    Listen listen = config.get(Keys.BROKER_LISTEN);
    String local = listen.toString().replaceFirst("^(0\\.0\\.0\\.0|\\[::])", "127.0.0.1");
    return new BrokerConnection(
        config.find(Keys.BROKER_URL).orElse("tcp://" + local), BrokerLogin.ofParts(config));
  }

  /** A Camel context, not yet started, with the two components that {@link Address} names. */
  public CamelContext newCamelContext() {
    var camel = new DefaultCamelContext(false);
    camel.disableJMX();
    camel.getCamelContextExtension().setName("tarmac");
    camel.setStreamCaching(false);
    // On a stop, running messages get a few seconds to finish; the broker redelivers the rest.
    camel.getShutdownStrategy().setTimeout(5);
    camel.getShutdownStrategy().setSuppressLoggingOnTimeout(true);

    JmsConfiguration consuming = configuration();
    consuming.setConnectionFactory(connections);
    consuming.setTransacted(true);
    consuming.setLazyCreateTransactionManager(false);
    consuming.setCacheLevelName("CACHE_CONSUMER");
    // Lets a part start, and stay up, while the broker is down.
    consuming.setAsyncStartListener(!inProcess);
    camel.addComponent(Address.CONSUMING, new JmsComponent(consuming));

    JmsConfiguration sending = configuration();
    sending.setConnectionFactory(pool);
    sending.setListenerConnectionFactory(connections);
    camel.addComponent(Address.SENDING, new JmsComponent(sending));
    return camel;
  }

  /** Connects once, for a short command. On failure the exception says what to fix. */
  public Connection connect() {
    try {
      Connection connection = factory.createConnection();
      connection.start();
      return connection;
    } catch (JMSSecurityException e) {
      throw new CommandException(explain(e));
    } catch (JMSException e) {
      throw new CommandException(
          explain(e) + "; is 'tarmac serve', 'tarmac broker' or your Artemis running?");
    }
  }

  @Override
  public String toString() {
    return place;
  }

  @Override
  public void close() {
    pool.stop();
    factory.close();
  }

  private String explain(JMSException fault) {
    return fault instanceof JMSSecurityException
        ? "the broker at " + place + " refuses the login; check broker_user and broker_password"
        : "no broker answers at " + place;
  }

  private static JmsConfiguration configuration() {
    JmsConfiguration jms = new JmsConfiguration();
    jms.setRecoveryInterval(1000);
    jms.setErrorHandlerLoggingLevel(LoggingLevel.WARN);
    return jms;
  }
}
