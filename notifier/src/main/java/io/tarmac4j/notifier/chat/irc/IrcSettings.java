package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import io.tarmac4j.model.config.Target;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where to connect and as whom.
 *
 * @param server {@code irc://host:port} or {@code ircs://host:port}
 * @param password the server's password
 * @param accountPassword the password of the nick's services account
 * @param caFile certificates to trust in place of the JVM's
 * @param channels each channel's name with its key, which may be empty
 * @param pace the time between lines after a short burst. Retries of the nick and of joins scale
 *     with it
 */
record IrcSettings(
    URI server,
    String nick,
    @Nullable String password,
    @Nullable String accountPassword,
    @Nullable Path caFile,
    Map<String, String> channels,
    Duration pace) {

  /** What the configuration says, if it names a server. */
  static Optional<IrcSettings> of(Config config) {
    var channels = new TreeMap<String, String>(Comparator.comparing(CaseMapping.ASCII::fold));
    for (Target target : config.targets()) {
      for (Channel channel : target.get(Keys.IRC_CHANNELS)) {
        String key = channel.key() == null ? "" : channel.key().reveal();
        channels.merge(channel.name(), key, (a, b) -> a.isEmpty() ? b : a);
      }
    }
    return config
        .find(Keys.IRC_SERVER)
        .map(
            server ->
                new IrcSettings(
                    server,
                    config.get(Keys.IRC_NICK),
                    config.find(Keys.IRC_PASSWORD).map(Secret::reveal).orElse(null),
                    config.find(Keys.IRC_NICKSERV_PASSWORD).map(Secret::reveal).orElse(null),
                    config.find(Keys.IRC_CA_FILE).orElse(null),
                    channels,
                    Duration.ofSeconds(1)));
  }

  boolean tls() {
    return "ircs".equalsIgnoreCase(server.getScheme());
  }

  String host() {
    return server.getHost().replaceAll("^\\[|]$", "");
  }

  int port() {
    int usual = tls() ? 6697 : 6667;
    return server.getPort() > 0 ? server.getPort() : usual;
  }

  /** Leaves out passwords and channel keys. */
  @Override
  public String toString() {
    return server.getHost() + ":" + port();
  }
}
