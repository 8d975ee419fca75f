package io.tarmac4j.deploy.broker;

import io.tarmac4j.deploy.state.StateDir;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Secret;
import java.io.IOException;
import java.util.Optional;

/** A login on the broker. */
public record BrokerLogin(String user, Secret password) {
  /** The parts' own login. Without {@code broker_password} it is kept in the state directory. */
  public static BrokerLogin ofParts(Config config) throws IOException {
    Secret password = config.find(Keys.BROKER_PASSWORD).orElse(null);
    if (password == null) {
      try (StateDir state = new StateDir(config.dirs().state())) {
        password = state.brokerPassword();
      }
      config.conceal(password);
    }
    return new BrokerLogin(config.get(Keys.BROKER_USER), password);
  }

  /** The restricted login for other systems, if there is one. */
  static Optional<BrokerLogin> ofClients(Config config) {
    return config
        .find(Keys.BROKER_CLIENT_USER)
        .map(user -> new BrokerLogin(user, config.get(Keys.BROKER_CLIENT_PASSWORD)));
  }
}
