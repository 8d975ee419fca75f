package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** Runs work against a remote and a local cache of its objects, again after a brief outage. */
final class RecordRepository {
  private static final int ATTEMPTS = 4;
  private static final Duration BRIEF = Duration.ofSeconds(15);

  record Session(Repository repository, Remote remote) {
    GitTransport transport() {
      return new GitTransport(repository);
    }

    Map<String, ObjectId> fetch(Collection<String> names) {
      return transport().fetchObjects(remote, names);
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

  /** Waits a random part of this time, so that competing writers do not collide again. */
  static void pause(long millis) {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(millis / 2, millis + 1));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ForgeException(ForgeException.Kind.TRANSIENT, "Interrupted while waiting for Git.");
    }
  }

  /** The work must be safe to repeat. */
  <T> T with(Work<T> work) {
    long start = System.nanoTime();
    for (int attempt = 1; ; attempt++) {
      try {
        return cache.with(repository -> work.on(new Session(repository, remote)));
      } catch (ForgeException e) {
        if (e.kind() != ForgeException.Kind.TRANSIENT
            || attempt == ATTEMPTS
            || System.nanoTime() - start > BRIEF.toNanos()) {
          throw e;
        }
        pause(100L * attempt * attempt);
      }
    }
  }
}
