package io.tarmac4j.router.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.StopCondition;
import io.tarmac4j.router.store.Store;
import io.tarmac4j.router.testing.Samples;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.component.jms.JmsComponent;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutboxRelayTest {
  private static final String URL = "vm://9";
  private static final Duration LONG = Duration.ofMinutes(1);

  @Test
  void theOutboxWaitsForABrokerThatIsLateOrRestarts(@TempDir Path root) throws Exception {
    Config config = Samples.config(root, "");
    Target target = config.target(Samples.TARGET);
    try (Store store = Store.open(config, root);
        var camel = new DefaultCamelContext();
        var factory = new ActiveMQConnectionFactory(URL)) {
      var core =
          RouterCore.of(
              config,
              store,
              it -> Policy.of(it, StopCondition.NEVER, null),
              Clock.systemUTC(),
              (t, moved) -> {});
      camel.addComponent(Address.CONSUMING, JmsComponent.jmsComponent(factory));
      camel.addComponent(Address.SENDING, JmsComponent.jmsComponent(factory));
      camel.getShutdownStrategy().setTimeout(2);
      camel.addRoutes(core.routes());
      camel.start();

      for (String proposal : List.of("before the start", "during a restart")) {
        core.queues().apply(target, new Input.Try(Samples.candidate(proposal), "ada"));
        await().atMost(LONG).until(() -> core.sending().lasting(Duration.ZERO).isPresent());
        assertThat(store.outbox().isEmpty()).isFalse();

        EmbeddedActiveMQ broker = broker();
        try (var client = factory.createContext()) {
          var jobs = client.createConsumer(client.createQueue(Addresses.JOBS.name()));
          assertThat(jobs.receiveBody(String.class, LONG.toMillis())).contains(proposal);
          await().atMost(LONG).until(() -> core.sending().lasting(Duration.ZERO).isEmpty());
          assertThat(store.outbox().isEmpty()).isTrue();
        } finally {
          broker.stop();
        }
      }
    }
  }

  private static EmbeddedActiveMQ broker() throws Exception {
    var config = new ConfigurationImpl();
    config.setPersistenceEnabled(false).setSecurityEnabled(false).setJMXManagementEnabled(false);
    config.setMaxDiskUsage(-1).addAcceptorConfiguration("vm", URL);
    return new EmbeddedActiveMQ().setConfiguration(config).start();
  }
}
