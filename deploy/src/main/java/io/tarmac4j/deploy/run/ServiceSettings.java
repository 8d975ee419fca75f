package io.tarmac4j.deploy.run;

import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.plugin.host.Plugins;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a service reads at its start and at each reload.
 *
 * @param pluginFiles the path and the digest of each plugin, as they were then
 */
record ServiceSettings(Config config, Plugins plugins, List<String> pluginFiles) {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceSettings.class);

  /** The keys that say where the process listens and keeps its state. */
  private static final List<Key<?>> NEED_RESTART =
      List.of(
          Keys.BROKER_LISTEN,
          Keys.BROKER_URL,
          Keys.BROKER_USER,
          Keys.BROKER_PASSWORD,
          Keys.BROKER_CLIENT_USER,
          Keys.BROKER_CLIENT_PASSWORD,
          Keys.DATABASE_URL,
          Keys.HTTP_LISTEN);

  static ServiceSettings of(Config config, Set<Part> parts) {
    Plugins plugins = plugins(config, parts);
    return new ServiceSettings(
        config,
        plugins,
        plugins.list().stream().map(it -> it.file() + " " + Sha256.ofFile(it.file())).toList());
  }

  /** Reads the files again, or throws {@link ConfigException}. Warns of each key that must wait. */
  ServiceSettings reread(Set<Part> parts) {
    Config read = Config.load(config.dirs());
    ServiceSettings fresh = of(read.keeping(config, NEED_RESTART), parts);
    NEED_RESTART.stream()
        .filter(key -> !read.find(key).equals(config.find(key)))
        .forEach(
            key -> LOG.warn("{} needs a restart; until then it keeps its old value", key.name()));
    return fresh;
  }

  boolean isSameAs(ServiceSettings other) {
    return config.hasSameSettings(other.config) && pluginFiles.equals(other.pluginFiles);
  }

  private static Plugins plugins(Config config, Set<Part> parts) {
    try {
      return parts.equals(Set.of(Part.BROKER)) ? Plugins.none(config) : Plugins.load(config);
    } catch (ConfigException e) {
      if (parts.contains(Part.MERGER) || parts.contains(Part.NOTIFIER)) {
        throw e;
      }
      // A router runs no plugin, so one that cannot run on this machine is no reason to fail.
      LOG.warn("the mergers' plugins are not compared with this machine's: {}", e.getMessage());
      return Plugins.none(config);
    }
  }
}
