package io.tarmac4j.notifier.chat.irc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.model.testing.Programs;
import io.tarmac4j.notifier.testing.Ngircd;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server that wants TLS and a password, with a certificate made out to 127.0.0.1 only. */
class SecureLinkTest {
  @TempDir static Path dir;
  private static Ngircd server;
  private static Path certificate;
  private static int port;

  @BeforeAll
  static void startServer() throws Exception {
    Programs.require("openssl");
    String command =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
            + " -subj /CN=irc.test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem";
    assertThat(new ProcessBuilder(command.split(" ")).directory(dir.toFile()).start().waitFor())
        .isZero();
    certificate = dir.resolve("cert.pem");
    // Without parameters of its own ngircd would spend seconds on making some.
    String parameters =
        "openssl genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048 -out dh.pem";
    assertThat(new ProcessBuilder(parameters.split(" ")).directory(dir.toFile()).start().waitFor())
        .isZero();
    port = Programs.freePort();
    server =
        new Ngircd(
            dir,
            "[Global]",
            "Password = sesame",
            "[SSL]",
            "CertFile = " + certificate,
            "KeyFile = " + dir.resolve("key.pem"),
            "DHFile = " + dir.resolve("dh.pem"),
            "Ports = " + port);
  }

  @AfterAll
  static void stopServer() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  @Test
  void speaksOverTlsThatItCanVerify() throws IOException {
    announce("127.0.0.1", certificate, "sesame");

    assertThat(Files.readString(dir.resolve("ngircd.log")))
        .contains("initialized TLS", "User \"tarmac!~tarmac@127.0.0.1\" registered");
  }

  @Test
  void refusesACertificateOfAnUnknownAuthority() {
    assertThatThrownBy(() -> announce("127.0.0.1", null, "sesame"))
        .hasMessageContainingAll("TLS failed", "irc_ca_file");
  }

  @Test
  void refusesATrustedCertificateForAnotherName() {
    assertThatThrownBy(() -> announce("localhost", certificate, "sesame"))
        .hasMessageContainingAll("TLS failed", "localhost");
  }

  @Test
  void saysThatThePasswordIsWrongWithoutRepeatingIt() {
    assertThatThrownBy(() -> announce("127.0.0.1", certificate, "barley"))
        .hasMessageContaining("password")
        .hasMessageNotContaining("barley");
  }

  private static void announce(String host, Path caFile, String password) throws IOException {
    var url = URI.create("ircs://" + host + ":" + port);
    var settings =
        new IrcSettings(
            url, "tarmac", password, null, caFile, Map.of("#dev", ""), Duration.ofMillis(50));
    try (var link = new IrcClient(settings)) {
      link.announce("#dev", List.of("hello"));
    }
  }
}
