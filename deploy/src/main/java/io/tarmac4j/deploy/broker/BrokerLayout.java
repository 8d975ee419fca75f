package io.tarmac4j.deploy.broker;

import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import java.util.Set;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.CoreAddressConfiguration;
import org.apache.activemq.artemis.core.config.DivertConfiguration;
import org.apache.activemq.artemis.core.config.WildcardConfiguration;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.core.server.ComponentConfigurationRoutingType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;

/** The addresses, and who may do what on them. deploy/artemis/broker.xml says the same. */
final class BrokerLayout {
  static final String PARTS = "tarmac";
  static final String CLIENTS = "tarmac-client";

  private BrokerLayout() {}

  /** The name of the divert that copies events to a reaction's queue. */
  static String divert(Addresses.Reaction reaction) {
    return "to-" + reaction.address().name();
  }

  static void declare(Configuration broker) {
    for (Address address : Addresses.all()) {
      RoutingType type = address.multicast() ? RoutingType.MULTICAST : RoutingType.ANYCAST;
      var declared = new CoreAddressConfiguration().setName(address.name()).addRoutingType(type);
      if (!address.multicast()) {
        // Every notifier can speak on Matrix, but only one at a time keeps the news in order.
        boolean oneReader = address.equals(Addresses.Reaction.MATRIX.address());
        declared.addQueueConfiguration(
            QueueConfiguration.of(address.name()).setRoutingType(type).setExclusive(oneReader));
      }
      broker.addAddressConfiguration(declared);
    }
    for (Addresses.Reaction reaction : Addresses.Reaction.values()) {
      broker.addDivertConfiguration(
          new DivertConfiguration()
              .setName(divert(reaction))
              .setAddress(Addresses.EVENTS.name())
              .setForwardingAddress(reaction.address().name())
              .setFilterString(reaction.filter())
              .setRoutingType(ComponentConfigurationRoutingType.ANYCAST));
    }
    broker.addAddressSetting(
        "tarmac.#",
        new AddressSettings()
            .setDeadLetterAddress(SimpleString.of(Addresses.DEAD_LETTERS.name()))
            .setMaxDeliveryAttempts(20)
            .setRedeliveryDelay(250)
            .setRedeliveryMultiplier(2)
            .setMaxRedeliveryDelay(30_000));
    // Otherwise a STOMP subscriber would need the right to create the address.
    broker.addAddressSetting(
        Addresses.EVENTS.name(), new AddressSettings().setAutoCreateAddresses(false));
    broker.addAddressSetting(
        Addresses.DEAD_LETTERS.name(),
        new AddressSettings().setMaxDeliveryAttempts(-1).setRedeliveryDelay(0));
  }

  /** Opens a port for the three protocols, and limits each login to its role. */
  static void listen(Configuration broker, String hostAndPort) throws Exception {
    broker.addAcceptorConfiguration(
        "network",
        "tcp://"
            + hostAndPort
            + "?protocols=CORE,STOMP,AMQP&anycastPrefix=/queue/&multicastPrefix=/topic/&remotingThreads=2");
    // A request that names no requester is then recorded under its login.
    broker.setPopulateValidatedUser(true);
    Role parts =
        new Role(PARTS, true, true, true, true, true, true, true, true, true, true, false, false);
    Role sender =
        new Role(
            CLIENTS, true, false, false, false, false, false, false, false, false, false, false,
            false);
    Role subscriber =
        new Role(
            CLIENTS, false, true, true, true, true, true, false, false, false, false, false, false);
    Role replies =
        new Role(
            CLIENTS, false, true, true, true, true, true, false, false, true, true, false, false);
    broker.putSecurityRoles("#", Set.of(parts, replies));
    broker.putSecurityRoles("activemq.#", Set.of(parts));
    broker.putSecurityRoles("tarmac.#", Set.of(parts));
    broker.putSecurityRoles(Addresses.REQUESTS.name(), Set.of(parts, sender));
    broker.putSecurityRoles(Addresses.EVENTS.name(), Set.of(parts, subscriber));
    // Otherwise a subscription to "#" would get a copy of every job and result.
    broker.setWildCardConfiguration(new WildcardConfiguration().setRoutingEnabled(false));
  }
}
