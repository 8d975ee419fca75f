package io.tarmac4j.deploy.broker;

import io.tarmac4j.deploy.Trouble;
import io.tarmac4j.model.Address;
import io.tarmac4j.model.Faults;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Listen;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import java.io.IOException;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.LoggingLevel;
import org.apache.camel.component.jms.JmsComponent;
import org.apache.camel.component.jms.JmsConfiguration;
import org.jspecify.annotations.Nullable;
import org.messaginghub.pooled.jms.JmsPoolConnectionFactory;

/** This process's way to a broker. */
public final class Link implements AutoCloseable {
  private final String url;
  private final ActiveMQConnectionFactory factory;
  private final JmsPoolConnectionFactory pool = new JmsPoolConnectionFactory();

  /** A link to the broker at {@code url}. Nothing connects until it is used. */
  public Link(String url, @Nullable Login login) {
    this.url = url;
    try {
      factory = new ActiveMQConnectionFactory(url);
    } catch (IllegalStateException e) {
      throw new ConfigException("broker_url cannot be used: " + Faults.describe(e));
    }
    // Or a job would wait behind a long one while another merger idles.
    factory.setConsumerWindowSize(0);
    factory.setCacheDestinations(true);
    if (login != null) {
      factory.setUser(login.user()).setPassword(login.password().reveal());
    }
    pool.setConnectionFactory(factory);
    pool.setConnectionIdleTimeout(0);
  }

  /** A link to the broker that runs in another process. */
  public static Link to(Config config) throws IOException {
    Listen listen = config.get(Keys.BROKER_LISTEN);
    String local = listen.toString().replaceFirst("^(0\\.0\\.0\\.0|\\[::])", "127.0.0.1");
    return new Link(config.find(Keys.BROKER_URL).orElse("tcp://" + local), Login.ofParts(config));
  }

  /** Gives Camel the two components that {@link Address} names. */
  public void addTo(CamelContext camel) {
    JmsConfiguration consuming = configuration();
    consuming.setConnectionFactory(factory);
    consuming.setTransacted(true);
    consuming.setLazyCreateTransactionManager(false);
    consuming.setCacheLevelName("CACHE_CONSUMER");
    // So that a part starts, and stays up, while the broker is away.
    consuming.setAsyncStartListener(!url.equals(EmbeddedBroker.URL));
    camel.addComponent(Address.CONSUMING, new JmsComponent(consuming));

    JmsConfiguration sending = configuration();
    sending.setConnectionFactory(pool);
    sending.setListenerConnectionFactory(factory);
    camel.addComponent(Address.SENDING, new JmsComponent(sending));
  }

  /** Connects once, for a command that asks and ends; or throws what to mend. */
  public Connection connect() {
    factory.setInitialConnectAttempts(1);
    factory.setReconnectAttempts(0);
    try {
      Connection connection = factory.createConnection();
      connection.start();
      return connection;
    } catch (JMSSecurityException e) {
      throw new Trouble(
          "the broker at " + url + " refuses the login; check broker_user and broker_password");
    } catch (JMSException e) {
      throw new Trouble(
          "no broker answers at " + url + "; is 'tarmac serve' or 'tarmac broker' running?");
    }
  }

  @Override
  public String toString() {
    return url;
  }

  @Override
  public void close() {
    pool.stop();
    factory.close();
  }

  private static JmsConfiguration configuration() {
    JmsConfiguration jms = new JmsConfiguration();
    jms.setRecoveryInterval(1000);
    jms.setErrorHandlerLoggingLevel(LoggingLevel.WARN);
    return jms;
  }
}
