package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.model.concurrent.Backoff;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** Runs work against a remote and a local cache of its objects, again after a brief outage. */
final class RecordRepository {
  private static final int ATTEMPTS = 4;
  private static final Duration BRIEF = Duration.ofSeconds(15);
  private static final Backoff RETRIES = new Backoff(Duration.ofMillis(200), Duration.ofSeconds(1));

  record Session(Repository repository, Remote remote) {
    GitTransport transport() {
      return new GitTransport(repository);
    }

    @Nullable ObjectId fetch(String ref) {
      return transport().fetchObjects(remote, Set.of(ref)).get(ref);
    }
  }

  interface Work<T> {
    T on(Session session) throws IOException;
  }

  private final Remote remote;
  private final ObjectCache cache;

  RecordRepository(Remote remote, ObjectCache cache) {
    this.remote = remote;
    this.cache = cache;
  }

  Remote remote() {
    return remote;
  }

  /** The work must be safe to repeat. */
  <T> T with(Work<T> work) {
    long start = System.nanoTime();
    return RETRIES.retry(
        ATTEMPTS,
        error ->
            error instanceof ForgeException e
                && e.kind() == ForgeException.Kind.TRANSIENT
                && System.nanoTime() - start < BRIEF.toNanos(),
        () -> cache.with(repository -> work.on(new Session(repository, remote))));
  }
}
