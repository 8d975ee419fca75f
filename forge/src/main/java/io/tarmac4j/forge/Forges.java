package io.tarmac4j.forge;

import io.tarmac4j.forge.launchpad.LaunchpadForge;
import io.tarmac4j.forge.plain.PlainGitForge;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Target;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Each target's forge, opened when it is first needed. */
public final class Forges implements AutoCloseable {
  private final Function<Target, Forge> opener;
  private final Map<String, Forge> opened = new ConcurrentHashMap<>();

  public Forges(Config config) {
    this(target -> open(config, target));
  }

  public Forges(Function<Target, Forge> opener) {
    this.opener = opener;
  }

  /** The target's forge. Opening one does no I/O. */
  public Forge of(Target target) {
    return opened.computeIfAbsent(target.name(), name -> opener.apply(target));
  }

  private static Forge open(Config config, Target target) {
    return switch (target.forge()) {
      case "git" -> new PlainGitForge(config, target);
      case "lp" -> new LaunchpadForge(config, target);
      default -> throw new ConfigException(config.dirs().configFile() + ": no forge for " + target);
    };
  }

  @Override
  public void close() {
    opened.values().forEach(Forge::close);
  }
}
