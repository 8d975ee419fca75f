package io.tarmac4j.forge.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;

/**
 * A remote on this machine. It stays open for a few seconds, since each opening reads its packs'
 * indexes again, but not once it has been repacked, reconfigured or replaced. Refs are always read
 * from the disk.
 */
final class LocalRemote implements AutoCloseable {
  private static final Duration LIFE = Duration.ofSeconds(10);
  private static final Map<Path, LocalRemote> OPEN = new HashMap<>();

  private final Path directory;
  private final List<Object> state;
  private final Repository repository;
  private final RefMover mover;
  private final Set<ObjectId> tipsSeen = ConcurrentHashMap.newKeySet();

  /** Being in {@link #OPEN} counts as one. */
  private int users = 1;

  private LocalRemote(Path directory, List<Object> state) throws IOException {
    this.directory = directory;
    this.state = state;
    this.repository = Repositories.open(directory);
    this.mover = new RefMover(directory);
    if ("sha256".equals(repository.getConfig().getString("extensions", null, "objectformat"))) {
      repository.close();
      throw new IOException(TransportErrors.SHA_256);
    }
  }

  /** The remote with this Git directory, which the caller must close. */
  static LocalRemote at(Path directory) throws IOException {
    List<Object> state = state(directory);
    synchronized (OPEN) {
      LocalRemote remote = OPEN.get(directory);
      if (remote != null && !remote.state.equals(state)) {
        remote.retire();
        remote = null;
      }
      if (remote == null) {
        remote = new LocalRemote(directory, state);
        OPEN.put(directory, remote);
        CompletableFuture.delayedExecutor(LIFE.toSeconds(), TimeUnit.SECONDS, Runnable::run)
            .execute(remote::retire);
      }
      remote.users++;
      return remote;
    }
  }

  Repository repository() {
    return repository;
  }

  /** As {@link Link#list}. */
  Map<String, ObjectId> list(Collection<String> names) throws IOException {
    var refs = new TreeMap<String, ObjectId>();
    var database = repository.getRefDatabase();
    for (String name : names) {
      for (Ref ref :
          name.endsWith("/")
              ? database.getRefsByPrefix(name)
              : database.exactRef(new String[] {name}).values()) {
        if (ref.getObjectId() != null) {
          refs.put(ref.getName(), ref.getObjectId());
        }
      }
    }
    tipsSeen.addAll(refs.values());
    return refs;
  }

  /** What refs have been seen to point at, and so is there with all its history. */
  Set<ObjectId> tipsSeen() {
    return tipsSeen;
  }

  /** Moves a ref if it is at {@code expected}, and otherwise gives git's words. */
  Optional<String> move(String ref, ObjectId expected, ObjectId commit, Duration patience) {
    return mover.move(ref, expected, commit, patience);
  }

  @Override
  public void close() {
    synchronized (OPEN) {
      if (--users == 0) {
        mover.close();
        repository.close();
      }
    }
  }

  private void retire() {
    synchronized (OPEN) {
      if (OPEN.remove(directory, this)) {
        close();
      }
    }
  }

  private static List<Object> state(Path directory) throws IOException {
    // JGit takes a directory that it may not read for an empty one, and so a ref for deleted.
    for (String part : List.of("refs", "refs/heads", "refs/tarmac", "packed-refs", "objects")) {
      Path path = directory.resolve(part);
      if (!path.toFile().canRead() && path.toFile().exists()) {
        throw new IOException(path + ": permission denied");
      }
    }
    Path config = directory.resolve("config");
    return List.of(
        Files.readAttributes(Files.exists(config) ? config : directory, "unix:ino,ctime"),
        Arrays.toString(directory.resolve("objects/pack").toFile().list()));
  }
}
