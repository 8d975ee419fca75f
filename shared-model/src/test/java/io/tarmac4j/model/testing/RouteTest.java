package io.tarmac4j.model.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.config.CoreAddressConfiguration;
import org.apache.activemq.artemis.core.config.DivertConfiguration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ComponentConfigurationRoutingType;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.component.jms.JmsComponent;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Camel Test over a real Artemis in this JVM, with the bot's addresses, emptied for each test. */
public abstract class RouteTest extends CamelTestSupport {
  private static final String URL = "vm://7";
  private static EmbeddedActiveMQ broker;

  @BeforeAll
  static void startBroker() throws Exception {
    var config = new ConfigurationImpl();
    config.setPersistenceEnabled(false).setSecurityEnabled(false).setJMXManagementEnabled(false);
    config.setMaxDiskUsage(-1).addAcceptorConfiguration("vm", URL);
    for (Address address : Addresses.all()) {
      var type = address.multicast() ? RoutingType.MULTICAST : RoutingType.ANYCAST;
      config.addAddressConfiguration(
          new CoreAddressConfiguration().setName(address.name()).addRoutingType(type));
      if (!address.multicast()) {
        config.addQueueConfiguration(QueueConfiguration.of(address.name()).setRoutingType(type));
      }
    }
    for (Addresses.Reaction reaction : Addresses.Reaction.values()) {
      config.addDivertConfiguration(
          new DivertConfiguration()
              .setName("to-" + reaction)
              .setAddress(Addresses.EVENTS.name())
              .setForwardingAddress(reaction.address().name())
              .setFilterString(reaction.filter())
              .setRoutingType(ComponentConfigurationRoutingType.ANYCAST));
    }
    broker = new EmbeddedActiveMQ().setConfiguration(config).start();
  }

  @AfterAll
  static void stopBroker() throws Exception {
    broker.stop();
  }

  @Override
  protected CamelContext createCamelContext() throws Exception {
    for (Address address : Addresses.all()) {
      if (!address.multicast()) {
        broker.getActiveMQServer().locateQueue(address.name()).deleteAllReferences();
      }
    }
    CamelContext context = super.createCamelContext();
    var factory = new ActiveMQConnectionFactory(URL + "?consumerWindowSize=0");
    JmsComponent consuming = JmsComponent.jmsComponent(factory);
    consuming.getConfiguration().setTransacted(true);
    consuming.getConfiguration().setLazyCreateTransactionManager(false);
    consuming.getConfiguration().setCacheLevelName("CACHE_CONSUMER");
    consuming.getConfiguration().setReceiveTimeout(50);
    context.addComponent(Address.CONSUMING, consuming);
    JmsComponent sending = JmsComponent.jmsComponent(new ActiveMQConnectionFactory(URL));
    sending.getConfiguration().setReceiveTimeout(50);
    context.addComponent(Address.SENDING, sending);
    return context;
  }

  /** Sends a message as JSON. */
  protected void send(Address address, Object message) {
    template.sendBody(address.to(), Json.write(message));
  }

  /** Publishes an event as the router does. */
  protected void publish(Event event) {
    template.sendBodyAndHeader(
        Addresses.EVENTS.to(), Json.write(event), Addresses.EVENT_TYPE, event.type().toString());
  }

  /** Takes the next message of a queue, failing if none comes. */
  protected <T> T receive(Address queue, Class<T> type) {
    String json = consumer.receiveBody(queue.to(), 60_000, String.class);
    assertThat(json).as("a message on " + queue.name()).isNotNull();
    return Json.read(json, type);
  }

  /** How many messages a queue holds, those scheduled or being handled included. */
  protected static long depth(Address queue) {
    return broker.getActiveMQServer().locateQueue(queue.name()).getMessageCount();
  }
}
