package io.tarmac4j.deploy.broker;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Listen;
import io.tarmac4j.model.messages.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.config.impl.SecurityConfiguration;
import org.apache.activemq.artemis.core.remoting.impl.invm.InVMAcceptorFactory;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.apache.activemq.artemis.spi.core.security.ActiveMQJAASSecurityManager;
import org.apache.activemq.artemis.spi.core.security.jaas.InVMLoginModule;

/** An Artemis in this process, with its journal in the state directory. */
public final class EmbeddedBroker implements AutoCloseable {
  /** How parts in this process reach it. */
  public static final String URL = "vm://0";

  /** The layout of the addresses in the journal. */
  private static final String FORMAT = "1";

  private static final int MIB = 1024 * 1024;

  private final ActiveMQServer server;

  private EmbeddedBroker(ActiveMQServer server) {
    this.server = server;
    AtomicReference<Exception> failure = new AtomicReference<>();
    server.registerActivationFailureListener(failure::set);
    try {
      server.start();
    } catch (Exception e) {
      failure.set(e);
    }
    Exception cause = failure.get();
    if (cause != null) {
      close();
      throw new CommandException("the broker cannot start", cause);
    }
  }

  /** A broker that only this process can reach, and that opens no port. */
  public static EmbeddedBroker closed(Path state) throws IOException {
    return new EmbeddedBroker(
        new ActiveMQServerImpl(configuration(state).setSecurityEnabled(false)));
  }

  /** A broker that also takes Core, STOMP and AMQP logins at {@code broker_listen}. */
  public static EmbeddedBroker listening(Config config, BrokerLogin parts) throws Exception {
    Listen listen = config.get(Keys.BROKER_LISTEN);
    requireFree(listen);
    Configuration broker = configuration(config.dirs().state());
    BrokerLayout.listen(broker, listen.toString());
    SecurityConfiguration logins = new SecurityConfiguration();
    add(logins, parts, BrokerLayout.PARTS);
    BrokerLogin.ofClients(config).ifPresent(clients -> add(logins, clients, BrokerLayout.CLIENTS));
    var security = new ActiveMQJAASSecurityManager(InVMLoginModule.class.getName(), logins);
    return new EmbeddedBroker(new ActiveMQServerImpl(broker, security));
  }

  /** Whether it is up. It stops itself when its journal cannot be written. */
  public boolean isRunning() {
    return server.isStarted();
  }

  /** How many messages a queue holds, including those being processed or waiting for a retry. */
  public long depth(Address address) {
    return queue(address).getMessageCount();
  }

  /**
   * Whether a message of the queue is being processed, or will be delivered before the deadline.
   */
  public boolean hasWorkBefore(Address address, Instant deadline) {
    Queue queue = queue(address);
    long all = queue.getMessageCount();
    return all > 0
        && all
            > queue.getScheduledMessages().stream()
                .filter(message -> message.getScheduledDeliveryTime() > deadline.toEpochMilli())
                .count();
  }

  /** Ends the back-off of the messages that wait for a retry. */
  public void retryNow(Address address) throws ActiveMQException {
    queue(address).deliverScheduledMessages();
  }

  /** Drops a queue's messages. */
  public void empty(Address address) throws Exception {
    if (depth(address) > 0) {
      queue(address).deleteAllReferences();
    }
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new CommandException("the broker did not stop cleanly", e);
    }
  }

  private Queue queue(Address address) {
    Queue queue = server.locateQueue(address.name());
    if (queue == null) {
      throw new CommandException("the broker has stopped; is the state directory's disk full?");
    }
    return queue;
  }

  private static Configuration configuration(Path state) throws IOException {
    Path home = state.resolve("broker");
    checkFormat(home);
    ConfigurationImpl broker = new ConfigurationImpl();
    broker.setBrokerInstance(home.toFile());
    broker.setName("tarmac").setJMXManagementEnabled(false).setConfigurationFileRefreshPeriod(-1);
    broker.setJournalType(JournalType.NIO).setJournalFileSize(MIB).setJournalPoolFiles(4);
    // Messages come one at a time here, so waiting to batch their writes would only add delay.
    broker.setJournalBufferTimeout_NIO(0);
    // A limit in percent would silently block sends on a large disk that still has room.
    broker.setMaxDiskUsage(-1).setMinDiskFree(32L * MIB).setGlobalMaxSize(32L * MIB);
    broker.setThreadPoolMaxSize(8).setScheduledThreadPoolMaxSize(2).setIDCacheSize(2000);
    // Otherwise the broker would halt the JVM when a suspended process resumes.
    broker.setCriticalAnalyzer(false);
    broker.addAcceptorConfiguration(
        new TransportConfiguration(InVMAcceptorFactory.class.getName()));
    BrokerLayout.declare(broker);
    return broker;
  }

  private static void checkFormat(Path home) throws IOException {
    Path file = Files.createDirectories(home).resolve("format");
    String found = Files.exists(file) ? Files.readString(file).strip() : "";
    if (found.isEmpty()) {
      Files.writeString(file, FORMAT + "\n");
    } else if (!found.equals(FORMAT)) {
      throw new CommandException(home + " has format " + found + ", which needs a newer Tarmac4J");
    }
  }

  /** Whether a broker could listen there now. */
  public static boolean isFree(Listen listen) {
    try {
      requireFree(listen);
      return true;
    } catch (CommandException taken) {
      return false;
    }
  }

  /** Fails if the port is in use. Artemis would only log that, and keep running. */
  private static void requireFree(Listen listen) {
    try {
      new ServerSocket(listen.port(), 1, InetAddress.getByName(listen.host())).close();
    } catch (IOException e) {
      throw new CommandException("cannot listen on " + listen + " (broker_listen)", e);
    }
  }

  private static void add(SecurityConfiguration logins, BrokerLogin login, String role) {
    logins.addUser(login.user(), login.password().reveal());
    logins.addRole(login.user(), role);
  }
}
