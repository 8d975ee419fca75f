package io.tarmac4j.notifier.chat.irc;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Opens the socket. Camel IRC's own accepts any certificate, under any name. */
final class IrcSockets {
  private static final int TIMEOUT_MILLIS = 15_000;

  private IrcSockets() {}

  /** Connects {@code socket}, which another thread may close to give up, and adds TLS if asked. */
  static Socket connect(Socket socket, IrcSettings settings) throws IOException {
    socket.connect(new InetSocketAddress(settings.host(), settings.port()), TIMEOUT_MILLIS);
    socket.setSoTimeout(TIMEOUT_MILLIS);
    socket.setTcpNoDelay(true);
    if (!settings.tls()) {
      return socket;
    }
    var factory = trusting(settings.caFile()).getSocketFactory();
    var tls = (SSLSocket) factory.createSocket(socket, settings.host(), settings.port(), true);
    var parameters = tls.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    tls.setSSLParameters(parameters);
    try {
      tls.startHandshake();
    } catch (SSLException e) {
      throw new IOException("TLS failed (for a private authority, set irc_ca_file)", e);
    }
    return tls;
  }

  private static SSLContext trusting(@Nullable Path caFile) throws IOException {
    try {
      if (caFile == null) {
        return SSLContext.getDefault();
      }
      var store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      try (var in = Files.newInputStream(caFile)) {
        for (var certificate : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
          store.setCertificateEntry("ca" + store.size(), certificate);
        }
      }
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      var context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IOException("cannot read the certificates to trust", e);
    }
  }
}
