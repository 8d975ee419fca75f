package io.tarmac4j.forge.git;

import java.io.File;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.transport.sshd.agent.AbstractConnector;
import org.eclipse.jgit.transport.sshd.agent.Connector;
import org.eclipse.jgit.transport.sshd.agent.ConnectorFactory;
import org.jspecify.annotations.Nullable;

/** Reaches the user's ssh-agent by Java's own Unix sockets; JGit's connector needs native code. */
final class SshAgent implements ConnectorFactory, ConnectorFactory.ConnectorDescriptor {
  private static final String VARIABLE = "SSH_AUTH_SOCK";

  private final String socket;

  SshAgent(@Nullable String socket) {
    this.socket = Objects.requireNonNullElse(socket, "");
  }

  @Override
  public Connector create(@Nullable String configured, File home) {
    boolean unset = configured == null || configured.isEmpty() || configured.equals(VARIABLE);
    return new Socket(unset ? socket : Objects.requireNonNull(configured));
  }

  @Override
  public boolean isSupported() {
    return true;
  }

  @Override
  public String getName() {
    return "ssh-agent";
  }

  @Override
  public Collection<ConnectorDescriptor> getSupportedConnectors() {
    return List.of(this);
  }

  @Override
  public ConnectorDescriptor getDefaultConnector() {
    return this;
  }

  @Override
  public String getIdentityAgent() {
    return VARIABLE;
  }

  @Override
  public String getDisplayName() {
    return getName();
  }

  private static final class Socket extends AbstractConnector {
    private final String path;
    private @Nullable SocketChannel channel;

    Socket(String path) {
      this.path = path;
    }

    @Override
    public boolean connect() {
      try {
        if (channel == null && !path.isEmpty()) {
          channel = SocketChannel.open(UnixDomainSocketAddress.of(path));
        }
        return channel != null;
      } catch (IOException e) {
        return false; // An agent that has gone leaves the key files to be tried.
      }
    }

    @Override
    public byte[] rpc(byte command, byte[] message) throws IOException {
      SocketChannel agent = Objects.requireNonNull(channel);
      prepareMessage(command, message);
      agent.write(ByteBuffer.wrap(message));
      var in = Channels.newInputStream(agent);
      byte[] length = in.readNBytes(Integer.BYTES);
      if (length.length < Integer.BYTES) {
        throw new IOException("ssh-agent hung up");
      }
      return in.readNBytes(toLength(command, length));
    }

    @Override
    public void close() throws IOException {
      if (channel != null) {
        channel.close();
        channel = null;
      }
    }
  }
}
