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

  /** Gives running messages a few seconds to finish; the broker redelivers the rest. */
  void stop() {
    camel.stop();
  }
}
