package io.tarmac4j.deploy.broker;

import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jms.connection.DelegatingConnectionFactory;

/**
 * The connection factory for a process's consumers. While the broker is down only one of them tries
 * to connect, and the outage is logged once.
 */
final class ReconnectingFactory extends DelegatingConnectionFactory {
  private static final Logger LOG = LoggerFactory.getLogger(ReconnectingFactory.class);
  private static final Duration AFTER_OUTAGE = Duration.ofMillis(500);

  /** The pause after a refused login is longer, because the broker logs each one. */
  private static final Duration AFTER_REFUSAL = Duration.ofSeconds(10);

  private final Function<JMSException, String> explain;
  private @Nullable String trouble;
  private long nextDial;

  ReconnectingFactory(ConnectionFactory broker, Function<JMSException, String> explain) {
    setTargetConnectionFactory(broker);
    this.explain = explain;
  }

  @Override
  public synchronized Connection createConnection() throws JMSException {
    if (trouble != null && System.nanoTime() - nextDial < 0) {
      throw new JMSException(trouble);
    }
    try {
      Connection connection = super.createConnection();
      if (trouble != null) {
        LOG.info("connected to the broker");
        trouble = null;
      }
      return connection;
    } catch (JMSException e) {
      String why = explain.apply(e);
      if (!why.equals(trouble)) {
        LOG.warn("{}; will keep trying", why);
      }
      trouble = why;
      Duration pause = e instanceof JMSSecurityException ? AFTER_REFUSAL : AFTER_OUTAGE;
      nextDial = System.nanoTime() + pause.toNanos();
      throw new JMSException(why);
    }
  }
}
