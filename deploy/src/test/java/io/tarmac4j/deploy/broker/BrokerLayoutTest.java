package io.tarmac4j.deploy.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds deploy/artemis/broker.xml against the embedded broker's layout. */
class BrokerLayoutTest {
  private static final Configuration CODE = new ConfigurationImpl();
  private static Configuration file;

  @BeforeAll
  static void load() throws Exception {
    file = OutsideArtemis.parse(OutsideArtemis.xml());
    BrokerLayout.declare(CODE);
    BrokerLayout.listen(CODE, "0.0.0.0:61616");
  }

  @Test
  void hasTheSameAddressesAndQueues() {
    assertThat(addresses(file)).isNotEmpty().isEqualTo(addresses(CODE));
  }

  @Test
  void copiesTheSameEventsToEachReaction() {
    assertThat(diverts(file)).isNotEmpty().containsExactlyInAnyOrderElementsOf(diverts(CODE));
  }

  @Test
  void retriesAndGivesUpAlike() {
    assertThat(file.getAddressSettings().keySet()).isEqualTo(CODE.getAddressSettings().keySet());
    CODE.getAddressSettings()
        .forEach(
            (match, settings) ->
                assertThat(file.getAddressSettings().get(match).toJSON())
                    .as(match)
                    .isEqualTo(settings.toJSON()));
  }

  @Test
  void grantsTheSameRights() {
    assertThat(file.getSecurityRoles()).isNotEmpty().isEqualTo(CODE.getSecurityRoles());
    assertThat(file.getWildcardConfiguration()).isEqualTo(CODE.getWildcardConfiguration());
    assertThat(file.isPopulateValidatedUser()).isEqualTo(CODE.isPopulateValidatedUser());
  }

  @Test
  void speaksTheSameProtocolsWithTheSamePrefixes() {
    var ours = CODE.getAcceptorConfigurations().iterator().next().getCombinedParams();
    ours.remove("remotingThreads");
    assertThat(file.getAcceptorConfigurations())
        .singleElement()
        .satisfies(theirs -> assertThat(theirs.getCombinedParams()).isEqualTo(ours));
  }

  private static Map<String, String> addresses(Configuration broker) {
    Map<String, String> addresses = new TreeMap<>();
    for (var address : broker.getAddressConfigurations()) {
      var queues =
          address.getQueueConfigs().stream()
              .map(
                  q ->
                      List.of(
                          q.getName(),
                          q.getRoutingType(),
                          q.isDurable(),
                          Boolean.TRUE.equals(q.isExclusive())))
              .toList();
      addresses.put(address.getName(), address.getRoutingTypes() + " " + queues);
    }
    return addresses;
  }

  private static List<List<?>> diverts(Configuration broker) {
    return broker.getDivertConfigurations().stream()
        .<List<?>>map(
            divert ->
                List.of(
                    divert.getName(),
                    divert.getAddress(),
                    divert.getForwardingAddress(),
                    divert.getFilterString(),
                    divert.getRoutingType(),
                    divert.isExclusive()))
        .toList();
  }
}
