package io.tarmac4j.deploy.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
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
  void eachCauseIsSaidOnceAMinuteWhicheverConsumerMeetsIt() {
    String setup = "Setup of JMS message listener invoker failed for destination ";

    assertThat(noise.hides(JMS, setup + "'tarmac.jobs': no permission", NOW, false)).isFalse();
    assertThat(noise.hides(JMS, setup + "'tarmac.lands': no permission", NOW, false)).isTrue();
    assertThat(noise.hides(JMS, setup + "'tarmac.lands': no such queue", NOW, false)).isFalse();
    assertThat(noise.hides(JMS, setup + "'tarmac.jobs': no permission", NOW.plusSeconds(60), false))
        .isFalse();
  }
}
