package io.tarmac4j.forge.git;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.jgit.errors.TransportException;
import org.eclipse.jgit.transport.CredentialsProvider;
import org.eclipse.jgit.transport.SshConfigStore;
import org.eclipse.jgit.transport.SshConstants;
import org.eclipse.jgit.transport.SshSessionFactory;
import org.eclipse.jgit.transport.URIish;
import org.eclipse.jgit.transport.sshd.SshdSession;
import org.eclipse.jgit.transport.sshd.SshdSessionFactory;
import org.eclipse.jgit.transport.sshd.agent.ConnectorFactory;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.io.InterruptTimer;
import org.jspecify.annotations.Nullable;

/**
 * SSH as the user's own {@code ssh} would do it in batch mode: their configuration, keys, agent and
 * known hosts, and no question asked. Given an {@code ssh_key}, it offers that key and no other.
 */
final class SshSessions extends SshdSessionFactory {
  private final @Nullable Path key;
  private final SshAgent agent;

  private SshSessions(@Nullable Path key, SshAgent agent) {
    super(null, null);
    this.key = key;
    this.agent = agent;
  }

  static SshSessionFactory of(@Nullable Path key, Map<String, String> environment)
      throws IOException {
    if (key != null && !Files.isReadable(key)) {
      throw new IOException("cannot read ssh_key " + key);
    }
    var sessions = new SshSessions(key, new SshAgent(environment.get("SSH_AUTH_SOCK")));
    var home = new File(environment.getOrDefault("HOME", ""));
    if (!home.isAbsolute() || !new File(home, ".ssh").isDirectory()) {
      home = new File(System.getProperty("user.home"));
    }
    sessions.setHomeDirectory(home);
    sessions.setSshDirectory(new File(home, ".ssh"));
    return sessions;
  }

  /** JGit's time-out covers only the connecting, and not a server that then says nothing. */
  @Override
  public SshdSession getSession(URIish uri, CredentialsProvider credentials, FS fs, int millis)
      throws TransportException {
    var timer = new InterruptTimer();
    long start = System.nanoTime();
    try {
      timer.begin(millis);
      return super.getSession(uri, credentials, fs, millis);
    } catch (TransportException e) {
      if (Duration.ofNanos(System.nanoTime() - start).toMillis() + 5 < millis) {
        throw e;
      }
      Thread.interrupted(); // That was the timer.
      throw new TransportException(uri, "timed out while logging in");
    } finally {
      timer.end();
      timer.terminate();
    }
  }

  @Override
  protected String getDefaultPreferredAuthentications() {
    return "publickey";
  }

  @Override
  protected ConnectorFactory getConnectorFactory() {
    return agent;
  }

  @Override
  protected List<Path> getDefaultKnownHostsFiles(File directory) {
    return List.of(
        directory.toPath().resolve("known_hosts"),
        directory.toPath().resolve("known_hosts2"),
        Path.of("/etc/ssh/ssh_known_hosts"));
  }

  @Override
  protected SshConfigStore createSshConfigStore(File home, File file, String user) {
    SshConfigStore own = super.createSshConfigStore(home, file, user);
    Path only = key;
    if (only == null) {
      return own;
    }
    return new SshConfigStore() {
      @Override
      public HostConfig lookup(String host, int port, String name) {
        return withKey(own.lookup(host, port, name), only);
      }

      @Override
      public HostConfig lookupDefault(String host, int port, String name) {
        return withKey(own.lookupDefault(host, port, name), only);
      }
    };
  }

  private static Host withKey(SshConfigStore.HostConfig host, Path key) {
    var options = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    options.putAll(host.getOptions());
    options.put(SshConstants.IDENTITIES_ONLY, "yes");
    var lists = new TreeMap<String, List<String>>(String.CASE_INSENSITIVE_ORDER);
    lists.putAll(host.getMultiValuedOptions());
    lists.put(SshConstants.IDENTITY_FILE, List.of(key.toAbsolutePath().toString()));
    return new Host(options, lists);
  }

  private record Host(Map<String, String> options, Map<String, List<String>> lists)
      implements SshConfigStore.HostConfig {
    @Override
    public @Nullable String getValue(String name) {
      return getValues(name).stream().findFirst().orElse(options.get(name));
    }

    @Override
    public List<String> getValues(String name) {
      return lists.getOrDefault(name, List.of());
    }

    @Override
    public Map<String, String> getOptions() {
      return options;
    }

    @Override
    public Map<String, List<String>> getMultiValuedOptions() {
      return lists;
    }
  }
}
