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
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Version;
import io.tarmac4j.model.config.Config;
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
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Some or all of the parts, running until they are stopped. */
public final class ServiceProcess {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceProcess.class);

  private static final String KEPT = "cannot reload, so the old config stays in force: {}";

  private final Config initial;
  private final Set<Part> parts;
  private final PrintStream out;
  private final CloseStack closing = new CloseStack();
  private final CloseStack replaceable = new CloseStack();
  private ReloadSignal reloads = new ReloadSignal();
  private Consumer<Config> onConfig = config -> {};
  private @Nullable EmbeddedBroker broker;

  public ServiceProcess(Config config, Set<Part> parts, PrintStream out) {
    this.initial = config;
    this.parts = parts;
    this.out = out;
  }

  /** Reads the config again at each such signal, and tells the listener which one is in force. */
  public ServiceProcess reloadingOn(ReloadSignal signal, Consumer<Config> listener) {
    reloads = signal;
    onConfig = listener;
    return this;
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
      ServiceSettings settings = start();
      String names = parts.stream().map(Part::name).collect(Collectors.joining(", "));
      LOG.info("Tarmac4J {} is running: {}", Version.number(), names.toLowerCase(Locale.ROOT));
      ready.run();
      while (!stop.await(Duration.ofMillis(200))) {
        if (reloads.take()) {
          settings = reload(settings);
        }
        if (broker != null && !broker.isRunning()) {
          throw new CommandException("the broker has stopped; is the state directory's disk full?");
        }
      }
      LOG.info("stopping");
    }
  }

  private ServiceSettings start() throws Exception {
    ServiceSettings settings = ServiceSettings.of(initial, parts);
    claimState();
    if (parts.contains(Part.BROKER)) {
      broker = closing.add(EmbeddedBroker.listening(initial, BrokerLogin.ofParts(initial)));
    }
    closing.add(replaceable);
    startParts(settings);
    return settings;
  }

  /**
   * Replaces every part but the broker, which keeps their messages meanwhile. This is a stop and a
   * start to the queue, so the rules for a restart see to it that nothing lands under old rules.
   *
   * @return the settings that are in force afterwards
   */
  private ServiceSettings reload(ServiceSettings old) throws Exception {
    Path file = initial.dirs().configFile();
    ServiceSettings fresh;
    try {
      fresh = old.reread(parts);
    } catch (RuntimeException e) {
      LOG.error(KEPT, ErrorMessages.describe(e));
      return old;
    }
    if (fresh.isSameAs(old)) {
      fresh.config().warnings().forEach(warning -> LOG.warn("{}", warning));
      LOG.info("reloaded {}; the settings in force are the same", file);
      return old;
    }
    replaceable.close();
    try {
      onConfig.accept(fresh.config());
      startParts(fresh);
      LOG.info("reloaded {}", file);
      return fresh;
    } catch (Exception e) {
      replaceable.close();
      onConfig.accept(old.config());
      startParts(old);
      LOG.error(KEPT, fresh.config().scrub(ErrorMessages.describe(e)));
      return old;
    }
  }

  private void startParts(ServiceSettings settings) throws Exception {
    Config config = settings.config();
    Plugins plugins = settings.plugins();
    if (parts.equals(Set.of(Part.BROKER))) {
      // Has this config mask the broker's password too.
      BrokerLogin.ofParts(config);
      return;
    }
    BrokerConnection link =
        replaceable.add(
            broker == null
                ? BrokerConnection.to(config)
                : new BrokerConnection(EmbeddedBroker.URL, BrokerLogin.ofParts(config)));
    Forges forges = replaceable.add(new Forges(config));
    CamelContext camel = link.newCamelContext();
    if (parts.contains(Part.ROUTER)) {
      Path state = config.dirs().state();
      Router router =
          replaceable.add(new Router(config, forges, plugins, state, StopCondition.NEVER));
      router.countDeadLettersBy(this::deadLetters);
      camel.addRoutes(router.routes());
    }
    if (parts.contains(Part.NOTIFIER)) {
      camel.addRoutes(replaceable.add(new Notifier(config, forges, plugins, out, true)).routes());
    }
    AutoCloseable handBack = () -> {};
    if (parts.contains(Part.MERGER)) {
      Merger merger = replaceable.add(new Merger(config, forges, plugins, false));
      camel.addRoutes(merger.routes());
      handBack = merger::handBack;
    }
    replaceable.add(camel);
    camel.start();
    replaceable.add(handBack);
  }

  private void claimState() throws IOException {
    boolean sqlite = parts.contains(Part.ROUTER) && initial.find(Keys.DATABASE_URL).isEmpty();
    if (!sqlite && !parts.contains(Part.BROKER)) {
      return;
    }
    StateDir state = closing.add(new StateDir(initial.dirs().state()));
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
    try (BrokerConnection link = BrokerConnection.to(initial);
        Connection connection = link.connect()) {
      return new DeadLetterQueue(connection).count();
    } catch (IOException | JMSException e) {
      throw new CommandException("cannot count the dead letters", e);
    }
  }
}
