package io.tarmac4j.deploy.run;

import io.tarmac4j.deploy.broker.BrokerConnection;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** The Camel context in which a process runs its parts' routes. */
final class CamelRuntime {
  private final DefaultCamelContext camel = new DefaultCamelContext(false);

  CamelRuntime(BrokerConnection link) {
    camel.disableJMX();
    camel.getCamelContextExtension().setName("tarmac");
    camel.setStreamCaching(false);
    camel.getShutdownStrategy().setTimeout(5);
    camel.getShutdownStrategy().setSuppressLoggingOnTimeout(true);
    link.addTo(camel);
  }

  void add(RouteBuilder routes) throws Exception {
    camel.addRoutes(routes);
  }

  void start() {
    camel.start();
  }

  /** Lets the messages in hand finish, for a few seconds; the broker hands the rest to others. */
  void stop() {
    camel.stop();
  }
}
