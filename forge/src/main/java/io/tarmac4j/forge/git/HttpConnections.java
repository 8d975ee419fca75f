package io.tarmac4j.forge.git;

import java.io.IOException;
import java.net.Proxy;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Map;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.eclipse.jgit.transport.http.HttpConnection;
import org.eclipse.jgit.transport.http.HttpConnectionFactory;
import org.eclipse.jgit.transport.http.JDKHttpConnectionFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds the login to each request for the remote's own URL. JGit never learns the token, so no
 * redirect can make it send the token elsewhere.
 */
final class HttpConnections implements HttpConnectionFactory {
  private static final Logger LOG = LoggerFactory.getLogger("io.tarmac4j.http");

  private final Location location;
  private final @Nullable String authorities;

  HttpConnections(Location location, Map<String, String> environment) {
    this.location = location;
    this.authorities = environment.get("GIT_SSL_CAINFO");
  }

  @Override
  public HttpConnection create(URL url) throws IOException {
    return create(url, null);
  }

  @Override
  public HttpConnection create(URL url, @Nullable Proxy proxy) throws IOException {
    LOG.debug("git {}://{}{}", url.getProtocol(), url.getHost(), url.getFile());
    var connection = new JDKHttpConnectionFactory().create(url, proxy);
    if (isOwn(url)) {
      location
          .login()
          .ifPresent(it -> connection.setRequestProperty("Authorization", "Basic " + it));
    }
    if (authorities != null && !authorities.isEmpty() && url.getProtocol().equals("https")) {
      try {
        connection.configure(null, trusting(Path.of(authorities)), null);
      } catch (GeneralSecurityException | IOException e) {
        throw new IOException("cannot use GIT_SSL_CAINFO, " + authorities, e);
      }
    }
    return connection;
  }

  private boolean isOwn(URL url) throws IOException {
    var own = new URL(location.uri().toString());
    return url.getProtocol().equals(own.getProtocol())
        && url.getHost().equalsIgnoreCase(own.getHost())
        && port(url) == port(own)
        && url.getPath()
            .replaceFirst("/+(info/refs|git-upload-pack|git-receive-pack)$", "")
            .equals(own.getPath().replaceFirst("/+$", ""));
  }

  private static int port(URL url) {
    return url.getPort() < 0 ? url.getDefaultPort() : url.getPort();
  }

  private static TrustManager[] trusting(Path file) throws GeneralSecurityException, IOException {
    var store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    try (var in = Files.newInputStream(file)) {
      for (var certificate : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("authority-" + store.size(), certificate);
      }
    }
    var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    return trust.getTrustManagers();
  }
}
