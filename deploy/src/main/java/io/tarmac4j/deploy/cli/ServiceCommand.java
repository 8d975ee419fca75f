package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.run.Part;
import io.tarmac4j.deploy.run.ServiceProcess;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.util.EnumSet;
import java.util.Set;
import picocli.CommandLine.Command;

/** The commands that run parts until they are stopped. */
abstract class ServiceCommand extends Subcommand {
  abstract Set<Part> parts(Config config);

  @Override
  public Integer call() throws Exception {
    Config config = tarmac.config();
    new ServiceProcess(config, parts(config), System.out).run(tarmac.stop(), () -> {});
    return 0;
  }

  @Command(name = "serve", description = "Run broker, router, merger and notifier in one process.")
  static final class Serve extends ServiceCommand {
    @Override
    Set<Part> parts(Config config) {
      return config.find(Keys.BROKER_URL).isPresent()
          ? EnumSet.complementOf(EnumSet.of(Part.BROKER))
          : EnumSet.allOf(Part.class);
    }
  }

  @Command(name = "broker", description = "Run the message broker.")
  static final class Broker extends ServiceCommand {
    @Override
    Set<Part> parts(Config config) {
      return Set.of(Part.BROKER);
    }
  }

  @Command(name = "router", description = "Run a router: it polls, takes requests and decides.")
  static final class Router extends ServiceCommand {
    @Override
    Set<Part> parts(Config config) {
      return Set.of(Part.ROUTER);
    }
  }

  @Command(name = "merger", description = "Run a merger: it merges, verifies and pushes.")
  static final class Merger extends ServiceCommand {
    @Override
    Set<Part> parts(Config config) {
      return Set.of(Part.MERGER);
    }
  }

  @Command(
      name = "notifier",
      description = "Run a notifier: it sets statuses, announces and chats.")
  static final class Notifier extends ServiceCommand {
    @Override
    Set<Part> parts(Config config) {
      return Set.of(Part.NOTIFIER);
    }
  }
}
