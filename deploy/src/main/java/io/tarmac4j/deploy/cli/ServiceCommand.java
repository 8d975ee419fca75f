package io.tarmac4j.deploy.cli;

import io.tarmac4j.deploy.run.Part;
import io.tarmac4j.deploy.run.ReloadSignal;
import io.tarmac4j.deploy.run.ServiceProcess;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The commands that run parts until they are stopped. */
abstract class ServiceCommand extends Subcommand {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  CommandSpec command;

  @Override
  public Integer call() throws Exception {
    var reloads = new ReloadSignal();
    reloads.listen();
    Config config = tarmac.config();
    new ServiceProcess(config, parts(config), System.out)
        .reloadingOn(reloads, tarmac::use)
        .run(tarmac.stop(), () -> {});
    return 0;
  }

  /** Each command but {@code serve} has the name of its part. */
  private Set<Part> parts(Config config) {
    if (!command.name().equals("serve")) {
      return Set.of(Part.valueOf(command.name().toUpperCase(Locale.ROOT)));
    }
    return config.find(Keys.BROKER_URL).isPresent()
        ? EnumSet.complementOf(EnumSet.of(Part.BROKER))
        : EnumSet.allOf(Part.class);
  }

  @Command(name = "serve", description = "Run broker, router, merger and notifier in one process.")
  static final class Serve extends ServiceCommand {}

  @Command(name = "broker", description = "Run the message broker.")
  static final class Broker extends ServiceCommand {}

  @Command(name = "router", description = "Run a router: it polls, takes requests and decides.")
  static final class Router extends ServiceCommand {}

  @Command(name = "merger", description = "Run a merger: it merges, verifies and pushes.")
  static final class Merger extends ServiceCommand {}

  @Command(
      name = "notifier",
      description = "Run a notifier: it sets statuses, announces and chats.")
  static final class Notifier extends ServiceCommand {}
}
