package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Key;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.ParentCommand;

/** What the commands have in common. Each returns its exit status. */
abstract class Subcommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @ParentCommand
  Tarmac tarmac;

  static int status(boolean done) {
    return done ? 0 : 1;
  }

  /** The targets with these names, or all of them if none is named. */
  static List<Target> targets(Config config, List<String> names) {
    if (config.targets().isEmpty()) {
      throw new ConfigException(
          config.dirs().configFile()
              + " names no target; add a section such as "
              + ForgeRegistry.sectionForms());
    }
    return names.isEmpty()
        ? config.targets()
        : names.stream().map(name -> target(config, name)).distinct().toList();
  }

  /** The section with this name, or else the one for the current clone's remote of that name. */
  private static Target target(Config config, String name) {
    return config
        .findTarget(name)
        .or(
            () ->
                NamedTarget.ofRemote(config, LocalClone.current(), name)
                    .filter(NamedTarget::hasSection)
                    .map(NamedTarget::target))
        .orElseGet(() -> config.target(name));
  }

  /** Refuses a config whose queue belongs to a service, because this run would race with it. */
  static void requireOwnState(Config config, String command) {
    for (Key<?> key : List.of(Keys.BROKER_URL, Keys.DATABASE_URL)) {
      if (config.find(key).isPresent()) {
        throw new ConfigException(
            ("'tarmac %s' has a broker and a database of its own, but %s is set."
                    + " Use 'tarmac request poll' to wake the running router")
                .formatted(command, key.name()));
      }
    }
  }

  static Proposal proposal(Forge forge, Target target, String name) {
    return forge
        .find(name)
        .orElseThrow(() -> new CommandException(target + " has no proposal " + name));
  }
}
