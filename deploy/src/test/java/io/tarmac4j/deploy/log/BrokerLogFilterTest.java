package io.tarmac4j.deploy.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BrokerLogFilterTest {
  private static final String JMS = "org.apache.camel.component.jms.Listener";
  private static final Instant NOW = Instant.EPOCH;

  private final BrokerLogFilter noise = new BrokerLogFilter();

  @Test
  void aLostConnectionIsNoNewsUnlessDebuggingOrInOurOwnWords() {
    String lost = "Execution of JMS message listener failed: AMQ219019: Session is closed";

    assertThat(noise.hides(JMS, lost, NOW, false)).isTrue();
    assertThat(noise.hides(JMS, lost, NOW, true)).isFalse();
    assertThat(noise.hides("io.tarmac4j.router.Router", lost, NOW, false)).isFalse();
  }

  @Test
  void aClientThatVanishesIsNoNewsButOneThatFallsSilentIs() {
    String server = "org.apache.activemq.artemis.core.server";
    String failure = "AMQ222067: Connection failure has been detected: ";

    assertThat(
            List.of(
                "recvAddress(..) failed with error(-104): Connection reset by peer",
                "Connection reset",
                "sendAddress(..) failed with error(-32): Broken pipe",
                "null [code=REMOTE_DISCONNECT]"))
        .allMatch(cause -> noise.hides(server, failure + cause, NOW, false));
    assertThat(noise.hides(server, failure + "Did not receive data", NOW, false)).isFalse();
  }

  @Test
  void eachCauseIsSaidOnceAMinuteWhicheverConsumerMeetsIt() {
    String setup = "Setup of JMS message listener invoker failed for destination ";

    assertThat(noise.hides(JMS, setup + "'tarmac.jobs': no permission", NOW, false)).isFalse();
    assertThat(noise.hides(JMS, setup + "'tarmac.lands': no permission", NOW, false)).isTrue();
    assertThat(noise.hides(JMS, setup + "'tarmac.lands': no such queue", NOW, false)).isFalse();
    assertThat(noise.hides(JMS, setup + "'tarmac.jobs': no permission", NOW.plusSeconds(60), false))
        .isFalse();
  }
}
