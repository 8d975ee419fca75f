package io.tarmac4j.forge.launchpad.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.launchpad.fake.FakeLaunchpad;
import io.tarmac4j.forge.launchpad.fake.Faults;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.Properties;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackoffTest {
  private static final Backoff HASTY = new Backoff(3, Duration.ofMillis(1), Duration.ofMinutes(1));

  @AutoClose private final FakeLaunchpad launchpad = new FakeLaunchpad();
  private final Request request = Request.get(URI.create(launchpad.apiRoot() + "ubuntu"));

  @ParameterizedTest
  @ValueSource(ints = {429, 502, 503, 504})
  void triesAgainAfterAPassingFault(int status) {
    launchpad.faults().fail(status, 2, any -> true);

    assertThat(HASTY.send(request).status()).isEqualTo(200);
  }

  @Test
  void givesUpWithAnOutage() {
    launchpad.faults().fail(503, Faults.ALWAYS, any -> true);

    assertThatThrownBy(() -> HASTY.send(request))
        .hasFieldOrPropertyWithValue("kind", ForgeException.Kind.TRANSIENT)
        .hasMessageEndingWith("/ubuntu: 503");
    assertThat(launchpad.takeCalls()).hasSize(3);
  }

  @Test
  void doesNotComeBackSoonerThanAsked() {
    launchpad.faults().rateLimit(3600);

    assertThatThrownBy(() -> HASTY.send(request)).hasMessageContaining("429");
    assertThat(launchpad.takeCalls()).hasSize(1);
  }

  @Test
  void goesThroughTheProxyThatTheJvmNames() {
    Properties before = (Properties) System.getProperties().clone();
    try (var proxy = new FakeLaunchpad()) {
      System.setProperty("http.proxyHost", "127.0.0.1");
      System.setProperty("http.proxyPort", "" + URI.create(proxy.apiRoot()).getPort());
      System.setProperty("http.nonProxyHosts", "");

      HASTY.send(request);

      assertThat(proxy.takeCalls()).hasSize(1);
      assertThat(launchpad.takeCalls()).isEmpty();
    } finally {
      System.setProperties(before);
    }
  }

  @Test
  void aSilentServerTimesOut() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var unanswered = Request.get(URI.create("http://127.0.0.1:" + silent.getLocalPort() + "/"));

      assertThatThrownBy(() -> new CamelHttp(Duration.ofMillis(200)).send(unanswered))
          .isInstanceOf(SocketTimeoutException.class);
    }
  }
}
