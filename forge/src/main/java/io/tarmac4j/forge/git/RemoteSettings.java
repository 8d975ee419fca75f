package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** The login, proxy and certificates with which git reaches one remote, without ever prompting. */
final class RemoteSettings {
  private static final String CA_FILE = "GIT_SSL_CAINFO";
  private static final Pattern REDIRECT = Pattern.compile("returned error: 30[12378]");

  private final RemoteUrl url;
  private final Duration maxSilence;
  private final Map<String, String> environment;
  private boolean redirected;
  private boolean refused;
  private boolean javaTrustStore = System.getProperty("javax.net.ssl.trustStore") != null;

  RemoteSettings(RemoteUrl url, Duration maxSilence, Map<String, String> environment) {
    this.url = url;
    this.maxSilence = maxSilence;
    this.environment = environment;
  }

  /**
   * For git-lfs, which follows the server's links: it gets the login only for the remote's host.
   */
  GitCommand lfsIn(Path directory) throws IOException {
    redirected = true; // Leaves out the header that git itself sends.
    GitCommand git = gitIn(directory).maxSilence(Duration.ofDays(1)); // It has its own timeouts.
    if (!url.isHttp() || url.login().isEmpty()) {
      return git;
    }
    String[] login = new String(Base64.getDecoder().decode(url.login().get()), UTF_8).split(":", 2);
    return git.env("TARMAC_LFS_LOGIN", "username=" + login[0] + "\npassword=" + login[1])
        .config(
            "credential." + url.forGit().replaceFirst("^(\\w+://[^/]*).*", "$1") + ".helper",
            "!answer() { printf '%s\\n' \"$TARMAC_LFS_LOGIN\"; }; answer");
  }

  GitCommand gitIn(Path directory) throws IOException {
    GitCommand git = GitCommand.in(directory);
    if (url.remote().anonymous() && !url.isPath() && !url.isSsh()) {
      // Logins hide in many places: ~/.netrc, helpers, extra headers, cookies, rewritten URLs.
      git = git.env("HOME", "/dev/null");
    } else {
      git = git.asUser(environment);
    }
    // Git does not pass these settings to a remote on a path, so that remote's hooks still run.
    git =
        git.timeout(Duration.ofDays(1))
            .maxSilence(maxSilence)
            .env("GIT_ASKPASS", "")
            .config("credential.interactive", "false")
            .config("core.hooksPath", "/dev/null")
            .config("color.remote", "false")
            .config("protocol.version", "2");
    if (!url.isPath()) {
      git = SshSettings.apply(git, url, maxSilence, environment);
    }
    return url.isHttp() ? withHttp(git) : git;
  }

  /** Changes the settings if that could cure this error, and tells whether it did. */
  boolean adaptTo(String errors) {
    if (!redirected && url.login().isPresent() && REDIRECT.matcher(errors).find()) {
      redirected = true;
      return true;
    } else if (!refused
        && url.login().isPresent()
        && TransportErrors.isAboutLogin(errors)
        && (url.userAlone().isPresent() || usersConfigSendsLogin())) {
      refused = true;
      return true;
    } else if (!javaTrustStore
        && caFile().isEmpty()
        && TransportErrors.isAboutCertificate(errors)) {
      javaTrustStore = true;
      return true;
    }
    return false;
  }

  private GitCommand withHttp(GitCommand base) throws IOException {
    GitCommand git = base;
    Optional<String> login = url.login();
    if (refused && url.userAlone().isPresent()) {
      git = git.config("credential.username", url.userAlone().get());
    } else if (login.isPresent()) {
      git = git.config("credential.helper", "");
      // Git would send the header on after a redirect, so it may follow one only without it.
      if (!redirected) {
        String scope = "http." + url.forGit();
        // An empty value drops the user's own headers.
        git = refused ? git.config(scope + ".extraHeader", "") : git;
        git =
            git.config(scope + ".extraHeader", "Authorization: Basic " + login.get())
                .config(scope + ".followRedirects", "false");
      }
    } else if (url.remote().user() != null) {
      git = git.config("credential.username", url.remote().user());
    }
    if (!caFile().isEmpty()) {
      git = git.env(CA_FILE, Path.of(caFile()).toAbsolutePath().toString());
    } else if (javaTrustStore) {
      git = git.env(CA_FILE, exportJavaTrustStore().toString());
    }
    Optional<String> proxy = javaProxy();
    return proxy.isPresent() ? git.config("http.proxy", proxy.get()) : git;
  }

  private boolean usersConfigSendsLogin() {
    return GitCommand.in(Path.of("/"))
        .asUser(environment)
        .run("config", "--get-regexp", "^http\\.(.*\\.)?extraheader$", "^[Aa]uthorization:")
        .ok();
  }

  private String caFile() {
    return environment.getOrDefault(CA_FILE, "");
  }

  /** The proxy that {@code https.proxyHost} and the like name for this host. */
  private Optional<String> javaProxy() {
    try {
      URI origin = URI.create(url.forGit().replaceFirst("^(\\w+://[^/]*).*", "$1"));
      Proxy proxy = ProxySelector.getDefault().select(origin).get(0);
      String scheme = proxy.type() == Proxy.Type.SOCKS ? "socks5h://" : "http://";
      return proxy.address() instanceof InetSocketAddress address
          ? Optional.of(scheme + address.getHostString() + ":" + address.getPort())
          : Optional.empty();
    } catch (IllegalArgumentException hostThatJavaCannotParse) {
      return Optional.empty();
    }
  }

  /** Writes the authorities that Java trusts as a PEM file, which git can read. */
  private static Path exportJavaTrustStore() throws IOException {
    var pem = new StringBuilder();
    try {
      var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init((KeyStore) null);
      var base64 = Base64.getMimeEncoder(64, new byte[] {'\n'});
      for (var authority :
          ((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers()) {
        pem.append("-----BEGIN CERTIFICATE-----\n")
            .append(base64.encodeToString(authority.getEncoded()))
            .append("\n-----END CERTIFICATE-----\n");
      }
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot read the certificates of Java's trust store", e);
    }
    Path file = RuntimeDirectory.get().resolve("authorities.pem");
    Path draft = Files.writeString(Repositories.aside(file), pem);
    return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
