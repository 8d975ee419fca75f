package io.tarmac4j.deploy.run;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.deploy.broker.BrokerConnection;
import io.tarmac4j.deploy.broker.BrokerLogin;
import io.tarmac4j.deploy.broker.DeadLetterQueue;
import io.tarmac4j.deploy.broker.EmbeddedBroker;
import io.tarmac4j.deploy.log.Logging;
import io.tarmac4j.deploy.state.StateDir;
import io.tarmac4j.forge.Forges;
import io.tarmac4j.merger.Merger;
import io.tarmac4j.model.Version;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.notifier.Notifier;
import io.tarmac4j.router.Router;
import io.tarmac4j.router.queue.rules.StopCondition;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Some or all of the parts, running until they are stopped. */
public final class ServiceProcess {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceProcess.class);

  private final Config config;
  private final Set<Part> parts;
  private final PrintStream out;
  private final CloseStack closing = new CloseStack();
  private @Nullable EmbeddedBroker broker;

  public ServiceProcess(Config config, Set<Part> parts, PrintStream out) {
    this.config = config;
    this.parts = parts;
    this.out = out;
  }

  /**
   * Runs until a signal comes.
   *
   * @param ready called once every part has started
   */
  public void run(ShutdownSignal stop, Runnable ready) throws Exception {
    stop.listen();
    Logging.captureJdkLogs();
    try (closing) {
      start();
      String names = parts.stream().map(Part::name).collect(Collectors.joining(", "));
      LOG.info("Tarmac4J {} is running: {}", Version.number(), names.toLowerCase(Locale.ROOT));
      ready.run();
      while (!stop.await(Duration.ofSeconds(1))) {
        if (broker != null && !broker.isRunning()) {
          throw new CommandException("the broker has stopped; is the state directory's disk full?");
        }
      }
      LOG.info("stopping");
    }
  }

  private void start() throws Exception {
    Plugins plugins = plugins();
    claimState();
    if (parts.contains(Part.BROKER)) {
      broker = closing.add(EmbeddedBroker.listening(config, BrokerLogin.ofParts(config)));
      if (parts.size() == 1) {
        return;
      }
    }
    BrokerConnection link =
        closing.add(
            broker == null
                ? BrokerConnection.to(config)
                : new BrokerConnection(EmbeddedBroker.URL, BrokerLogin.ofParts(config)));
    Forges forges = closing.add(new Forges(config));
    CamelContext camel = link.newCamelContext();
    if (parts.contains(Part.ROUTER)) {
      Path state = config.dirs().state();
      Router router = closing.add(new Router(config, forges, plugins, state, StopCondition.NEVER));
      router.countDeadLettersBy(this::deadLetters);
      camel.addRoutes(router.routes());
    }
    if (parts.contains(Part.NOTIFIER)) {
      camel.addRoutes(closing.add(new Notifier(config, forges, plugins, out, true)).routes());
    }
    AutoCloseable handBack = () -> {};
    if (parts.contains(Part.MERGER)) {
      Merger merger = closing.add(new Merger(config, forges, plugins, false));
      camel.addRoutes(merger.routes());
      handBack = merger::handBack;
    }
    closing.add(camel);
    camel.start();
    closing.add(handBack);
  }

  private Plugins plugins() {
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

  private void claimState() throws IOException {
    boolean sqlite = parts.contains(Part.ROUTER) && config.find(Keys.DATABASE_URL).isEmpty();
    if (!sqlite && !parts.contains(Part.BROKER)) {
      return;
    }
    StateDir state = closing.add(new StateDir(config.dirs().state()));
    if (parts.contains(Part.BROKER) && !state.lock(StateDir.Use.BROKER)) {
      throw new CommandException(
          state.path() + " is in use by another broker, 'tarmac serve' or 'tarmac merge'");
    }
    if (sqlite && !state.lock(StateDir.Use.DATABASE)) {
      throw new CommandException(
          state.path() + " is in use by another router; several routers need a database_url");
    }
    state.beginWork();
  }

  private long deadLetters() {
    if (broker != null) {
      return broker.depth(Addresses.DEAD_LETTERS);
    }
    try (BrokerConnection link = BrokerConnection.to(config);
        Connection connection = link.connect()) {
      return new DeadLetterQueue(connection).count();
    } catch (IOException | JMSException e) {
      throw new CommandException("cannot count the dead letters", e);
    }
  }
}
