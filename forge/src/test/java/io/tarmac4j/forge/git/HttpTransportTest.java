package io.tarmac4j.forge.git;

import static io.tarmac4j.forge.ForgeException.Kind.CREDENTIALS;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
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
  void aWrongTokenIsToldApartFromAMissingOne() {
    assertThat(fault(CREDENTIALS, () -> fetch(withToken(remote.url(), "mistaken"))))
        .hasMessageContaining("the server did not accept the login. Check git_token")
        .hasMessageNotContainingAny("Username", "Set git_token");
    assertThat(fault(CREDENTIALS, () -> fetch(Remote.at(remote.url()))))
        .hasMessageContaining("Set git_token");
  }

  @Test
  void aRefusedLoginNamesTheKeyAndNoSecret() {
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
  void answersLabelledAsHtmlAreRead() {
    server.mislabelAnswers();
    fetch(remote);
    String tip = origin.commit("main").file("more", "x").push();

    assertThat(fetch(remote)).isEqualTo(id(tip));
  }

  @Test
  void theUsersLoginsApplyButNotToAnAnonymousRemote() throws IOException {
    server.requireLogin(remote.url(), "ada", "stored");
    configure("credential.helper", "!printf 'username=ada\\npassword=stored\\n' #");
    configure("url." + remote.url() + ".insteadOf", "work:gadget");

    assertThat(fetch(new Remote("work:gadget", null, null, null))).isEqualTo(id(origin.tip()));

    Files.writeString(temp.resolve(".netrc"), "machine 127.0.0.1 login ada password stored\n");
    int before = server.requests().size();
    fault(CREDENTIALS, () -> fetch(Remote.at(remote.url())));
    assertThat(server.requests().stream().skip(before)).allMatch(seen -> seen.login() == null);
  }

  @Test
  void aHelperGivesThePasswordOfAUserThatTheUrlNames() {
    server.requireLogin(remote.url(), "ada", "stored");
    configure("credential.helper", "!grep -qx username=ada && echo password=stored #");

    assertThat(fetch(new Remote(remote.url().replace("//", "//ada@"), null, null, null)))
        .isEqualTo(id(origin.tip()));
  }

  @Test
  void theTokenWinsOverALoginInTheUsersHeaders() {
    configure("http." + remote.url() + ".extraHeader", "Authorization: Basic b2xkOm9sZA==");

    assertThat(fetch(remote)).isEqualTo(id(origin.tip()));
  }

  @Test
  void nothingAsksForAPassword() {
    configure("core.askPass", temp + "/origin.git/hooks/ask");
    origin.hook("ask", "touch " + temp + "/asked");

    fault(CREDENTIALS, () -> fetch(new Remote(remote.url(), null, null, null)));

    assertThat(temp.resolve("asked")).doesNotExist();
  }

  @Test
  void theTokenIsOnNoCommandLineAndInNoFile() throws IOException {
    configure("trace2.normalTarget", temp + "/commands");

    transport().push(trunk, id(origin.tip()), next());

    String encoded = new RemoteUrl(remote).login().orElseThrow();
    assertThat(temp.resolve("commands")).content().contains("git push", "remote-http");
    try (var files = Files.walk(temp)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(file).content(StandardCharsets.ISO_8859_1).doesNotContain("s3cr", encoded);
      }
    }
  }

  @Test
  void javasProxyPropertiesApply() throws IOException {
    int proxyPort = URI.create(server.url()).getPort();
    var closed = withToken(remote.url().replace(":" + proxyPort, ":" + Programs.freePort()), TOKEN);
    var properties =
        Map.of(
            "http.proxyHost",
            "127.0.0.1",
            "http.proxyPort",
            "" + proxyPort,
            "http.nonProxyHosts",
            "");
    properties.forEach(System::setProperty);
    try {
      assertThat(fetch(closed)).isEqualTo(id(origin.tip()));
    } finally {
      properties.keySet().forEach(System::clearProperty);
    }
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
    assertThat(fault(TRANSIENT, () -> fetch(remote))).hasMessageContaining("connect");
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

    mirror.commit("earlier").file("earlier", "x").push();
    fetch(remote);
    int before = server.requests().size();
    fetch(remote);

    assertThat(server.bytesSent()).isLessThan(5000);
    assertThat(server.requests()).as("a greeting and a listing").hasSize(before + 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "git", "ssh"})
  void aSilentServerIsGivenUpOn(String scheme) throws IOException {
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

      System.setProperty("javax.net.ssl.trustStore", temp + "/tls.p12");
      System.setProperty("javax.net.ssl.trustStorePassword", "changeit");
      try {
        assertThat(fetch(https)).isEqualTo(id(origin.tip()));
      } finally {
        System.clearProperty("javax.net.ssl.trustStore");
        System.clearProperty("javax.net.ssl.trustStorePassword");
      }

      int before = secure.requests().size();
      environment.put("GIT_SSL_CAINFO", temp + "/ca.pem");
      fault(
          CREDENTIALS,
          () -> fetch(withToken(https.url().replace("127.0.0.1", "localhost"), TOKEN)));
      assertThat(secure.requests()).hasSize(before);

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
