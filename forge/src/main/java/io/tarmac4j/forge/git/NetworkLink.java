package io.tarmac4j.forge.git;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.jgit.errors.TransportException;
import org.eclipse.jgit.internal.storage.pack.PackWriter;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.NullProgressMonitor;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.transport.FetchConnection;
import org.eclipse.jgit.transport.RemoteRefUpdate;
import org.eclipse.jgit.transport.SshTransport;
import org.eclipse.jgit.transport.TagOpt;
import org.eclipse.jgit.transport.Transport;
import org.eclipse.jgit.transport.TransportHttp;

/** Reaches a remote over HTTP, HTTPS or SSH, by JGit, with one connection for each call. */
final class NetworkLink implements Link {
  /** Servers give up filtering when they are asked for very many names. */
  private static final int MOST_NAMES = 2000;

  private final Repository local;
  private final Location location;
  private final Duration patience;
  private final Map<String, String> environment;

  NetworkLink(
      Repository local, Location location, Duration patience, Map<String, String> environment) {
    this.local = local;
    this.location = location;
    this.patience = patience;
    this.environment = environment;
  }

  @Override
  public Map<String, ObjectId> list(Collection<String> names) throws IOException {
    try (var transport = open();
        var connection = ask(transport, names)) {
      return wanted(connection, names);
    }
  }

  @Override
  public Optional<String> head() throws IOException {
    try (var transport = open();
        var connection = ask(transport, List.of(Constants.HEAD))) {
      return Optional.ofNullable(connection.getRef(Constants.HEAD))
          .filter(head -> head.isSymbolic() && head.getObjectId() != null)
          .map(head -> head.getLeaf().getName());
    }
  }

  @Override
  public Map<String, ObjectId> fetch(Collection<String> names) throws IOException {
    try (var transport = open();
        var connection = ask(transport, names)) {
      var refs = wanted(connection, names);
      var missing = NewObjects.missing(local, refs.values());
      if (!missing.isEmpty()) {
        List<Ref> wants =
            refs.keySet().stream()
                .map(connection::getRef)
                .filter(ref -> missing.contains(ref.getObjectId()))
                .toList();
        connection.fetch(NullProgressMonitor.INSTANCE, wants, Set.of());
        if (!NewObjects.missing(local, missing).isEmpty()) {
          throw new IOException("the remote did not send all that was asked for");
        }
      }
      return refs;
    }
  }

  /** Works on the connection, since {@code Transport.push} would run a local pre-push hook. */
  @Override
  public Optional<Refusal> push(String ref, ObjectId expected, ObjectId commit) throws IOException {
    var update = new RemoteRefUpdate(local, null, commit, ref, false, null, expected);
    try (var transport = open()) {
      var connection = transport.openPush();
      try (connection) {
        Ref present = connection.getRef(ref);
        if (!expected.equals(present == null ? ObjectId.zeroId() : present.getObjectId())) {
          return Optional.of(new Refusal("stale info", ""));
        }
        connection.push(NullProgressMonitor.INSTANCE, Map.of(ref, update));
      } catch (TransportException e) {
        if (String.valueOf(e.getMessage()).contains("unpacking")) {
          packAgain(commit, connection.getRefs());
        }
        throw e;
      }
      if (update.getStatus() == RemoteRefUpdate.Status.OK) {
        return Optional.empty();
      }
      String reason = Objects.requireNonNullElse(update.getMessage(), "remote failed to report");
      return Optional.of(new Refusal(reason, connection.getMessages()));
    }
  }

  /** When JGit cannot read our own objects, it reports only that the remote got half a pack. */
  private void packAgain(ObjectId commit, Collection<Ref> theirs) throws IOException {
    var held = new HashSet<ObjectId>();
    for (Ref ref : theirs) {
      if (ref.getObjectId() != null && local.getObjectDatabase().has(ref.getObjectId())) {
        held.add(ref.getObjectId());
      }
    }
    var quiet = NullProgressMonitor.INSTANCE;
    try (var writer = new PackWriter(local)) {
      writer.preparePack(quiet, Set.of(commit), held);
      writer.writePack(quiet, quiet, OutputStream.nullOutputStream());
    }
  }

  @Override
  public void knock() throws IOException {
    try (var transport = open()) {
      transport.openPush().close();
    }
  }

  private Transport open() throws IOException {
    var transport = Transport.open(local, location.uri());
    transport.setTimeout(Math.toIntExact(patience.toSeconds()));
    transport.setTagOpt(TagOpt.NO_TAGS);
    if (transport instanceof TransportHttp http) {
      http.setHttpConnectionFactory(new HttpConnections(location, environment));
    } else if (transport instanceof SshTransport ssh) {
      ssh.setSshSessionFactory(SshSessions.of(location.remote().sshKey(), environment));
    }
    return transport;
  }

  private static FetchConnection ask(Transport transport, Collection<String> names)
      throws IOException {
    String[] prefixes =
        names.size() > MOST_NAMES ? new String[] {Constants.R_REFS} : names.toArray(String[]::new);
    return transport.openFetch(List.of(), prefixes);
  }

  private static Map<String, ObjectId> wanted(FetchConnection from, Collection<String> names) {
    var refs = new TreeMap<String, ObjectId>();
    for (Ref ref : from.getRefs()) {
      if (ref.getObjectId() != null && Link.wanted(names, ref.getName())) {
        refs.put(ref.getName(), ref.getObjectId());
      }
    }
    return refs;
  }
}
