package io.tarmac4j.forge.git;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Secret;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpTransportTest extends TransportContract {
  private static final String TOKEN = "s3cr:et+@é";

  private final GitHttpServer server = GitHttpServer.start();

  @Override
  Remote serve(TestRemote repository) {
    String url = server.serve("~ada/+git/gadget", repository);
    server.requireLogin(url, "bot", TOKEN);
    return withToken(url, TOKEN);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private static Remote withToken(String url, String token) {
    return new Remote(url, "bot", new Secret(token), null);
  }

  private ObjectId fetch(Remote from) {
    return transport().fetch(new Branch(from, MAIN)).orElseThrow();
  }

  @Test
  void aRefusedLoginSaysWhatToMendAndNoSecret() {
    var inUrl = Remote.at(remote.url().replace("//", "//bot:mistaken@"));

    for (Remote wrong :
        List.of(Remote.at(remote.url()), withToken(remote.url(), "mistaken"), inUrl)) {
      assertThat(fault(CREDENTIALS, () -> fetch(wrong)))
          .hasMessageContainingAll(remote.url(), "git_token")
          .hasMessageNotContaining("mistaken");
    }
  }

  @Test
  void aLoginMayBeInTheUrl() {
    var inUrl = Remote.at(remote.url().replace("//", "//bot:s3cr%3Aet+%40%C3%A9@") + "/");

    assertThat(fetch(inUrl)).isEqualTo(id(origin.tip()));
  }

  @Test
  void aHookThatEchoesTheTokenIsMasked() {
    origin.declinePushes("Bad token " + TOKEN);

    assertThat(transport().push(trunk, id(origin.tip()), next()))
        .isEqualTo(new PushResult.Declined("Bad token ***"));
  }

  @Test
  void theTokenDoesNotFollowARedirect() {
    try (var other = GitHttpServer.start()) {
      String sameName = server.redirect("moved", other.serve("moved", origin));
      String sameHost = server.redirect("fork", server.serve("fork/of/it", origin));

      assertThat(fetch(withToken(sameName, TOKEN))).isEqualTo(id(origin.tip()));
      assertThat(fetch(withToken(sameHost, TOKEN))).isEqualTo(id(origin.tip()));

      assertThat(other.requests()).isNotEmpty().allMatch(seen -> seen.login() == null);
      assertThat(server.requests())
          .filteredOn(seen -> seen.login() != null)
          .extracting(GitHttpServer.Seen::path)
          .containsOnly("/moved/info/refs", "/fork/info/refs");
    }
  }

  @Test
  void outagesAndMissingRepositoriesAreToldApart() {
    assertThat(fault(CREDENTIALS, () -> fetch(Remote.at(server.url() + "/nothing"))))
        .hasMessageContaining("no such repository");

    server.unavailable(true);
    assertThat(fault(TRANSIENT, () -> fetch(remote))).hasMessageContaining("503");

    server.close();
    assertThat(fault(TRANSIENT, () -> fetch(remote))).hasMessageContaining("Connection refused");
  }

  @Test
  void aPushWhoseAnswerWasLostIsSafeToRepeat() {
    ObjectId start = id(origin.tip());
    ObjectId next = next();
    server.loseNextPushAnswer();

    fault(TRANSIENT, () -> transport().push(trunk, start, next));

    assertThat(transport().push(trunk, start, next)).isEqualTo(new PushResult.Pushed());
  }

  @Test
  void thousandsOfOtherRefsAreNeverSent() throws IOException {
    String tip = origin.tip();
    Files.write(
        origin.path().resolve("packed-refs"),
        IntStream.range(1000, 4000).mapToObj(n -> tip + " refs/heads/other-" + n).toList());

    fetch(remote);
    int before = server.requests().size();
    fetch(remote);

    assertThat(server.bytesSent()).isLessThan(5000);
    assertThat(server.requests()).as("a greeting and a listing").hasSize(before + 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "git", "ssh"})
  void aSilentServerIsGivenUpOn(String scheme) throws IOException {
    Files.createDirectory(temp.resolve(".ssh"));
    environment.put("HOME", temp.toString());
    try (var silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      var url = Remote.at(scheme + "://127.0.0.1:" + silent.getLocalPort() + "/gadget.git");
      var impatient = new GitTransport(local, Duration.ofSeconds(1), environment);

      assertThat(fault(TRANSIENT, () -> impatient.list(url, List.of(MAIN))))
          .hasMessageFindingMatch("(?i)timed out|did not finish");
      assertThat(Thread.interrupted()).isFalse();
    }
  }

  @Test
  void httpsChecksTheCertificateAndItsName() throws Exception {
    try (var secure = GitHttpServer.start(selfSigned())) {
      var https = withToken(secure.serve("gadget", origin), TOKEN);
      secure.requireLogin(https.url(), "bot", TOKEN);
      assertThat(fault(CREDENTIALS, () -> fetch(https))).hasMessageContaining("GIT_SSL_CAINFO");

      environment.put("GIT_SSL_CAINFO", temp + "/ca.pem");
      fault(
          CREDENTIALS,
          () -> fetch(withToken(https.url().replace("127.0.0.1", "localhost"), TOKEN)));
      assertThat(secure.requests()).isEmpty();

      assertThat(transport().push(new Branch(https, MAIN), fetch(https), next()))
          .isEqualTo(new PushResult.Pushed());
    }
  }

  /** A certificate for 127.0.0.1 only, also written to ca.pem. */
  private SSLContext selfSigned() throws Exception {
    char[] password = "changeit".toCharArray();
    String options =
        "-genkeypair -keyalg EC -alias git -dname CN=git -ext SAN=ip:127.0.0.1 -keystore tls.p12"
            + " -storepass changeit -J-XX:TieredStopAtLevel=1";
    var command = new ArrayList<>(List.of(options.split(" ")));
    command.add(0, System.getProperty("java.home") + "/bin/keytool");
    assertThat(new ProcessBuilder(command).directory(temp.toFile()).start().waitFor()).isZero();
    var store = KeyStore.getInstance(temp.resolve("tls.p12").toFile(), password);
    String encoded =
        Base64.getMimeEncoder().encodeToString(store.getCertificate("git").getEncoded());
    Files.writeString(
        temp.resolve("ca.pem"),
        "-----BEGIN CERTIFICATE-----\n" + encoded + "\n-----END CERTIFICATE-----\n");
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, password);
    var context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}
