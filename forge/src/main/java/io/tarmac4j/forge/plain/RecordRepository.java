package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/**
 * Gives work a repository in which the remote's objects can be had: the remote itself if it is on
 * this machine, and otherwise a cache. Work that meets a brief outage is done again.
 */
final class RecordRepository {
  private static final int ATTEMPTS = 4;
  private static final Duration BRIEF = Duration.ofSeconds(15);

  record Visit(Repository repository, Remote remote, boolean inPlace) {
    GitTransport transport() {
      return new GitTransport(repository);
    }

    Map<String, ObjectId> list(Collection<String> names) {
      return transport().list(remote, names);
    }

    Map<String, ObjectId> fetch(Collection<String> names) {
      return inPlace ? list(names) : transport().fetchObjects(remote, names);
    }
  }

  interface Work<T> {
    T on(Visit visit) throws IOException;
  }

  private final Remote remote;
  private final ObjectCache cache;

  RecordRepository(Remote remote, ObjectCache cache) {
    this.remote = remote;
    this.cache = cache;
  }

  <T> T read(Work<T> work) {
    return patiently(false, work);
  }

  <T> T write(Work<T> work) {
    return patiently(true, work);
  }

  /** Waits a random part of this time, so that rivals fall out of step. */
  static void pause(long millis) {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(millis / 2, millis + 1));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ForgeException(ForgeException.Kind.TRANSIENT, "Interrupted while waiting for Git.");
    }
  }

  private <T> T patiently(boolean toWrite, Work<T> work) {
    long start = System.nanoTime();
    for (int attempt = 1; ; attempt++) {
      try {
        return once(toWrite, work);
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

  private <T> T once(boolean toWrite, Work<T> work) {
    var inPlace = GitTransport.openInPlace(remote, toWrite);
    if (inPlace.isEmpty()) {
      return cache.with(repository -> work.on(new Visit(repository, remote, false)));
    }
    try (var repository = inPlace.get()) {
      return work.on(new Visit(repository, remote, true));
    } catch (IOException e) {
      throw new ForgeException(
          ForgeException.Kind.TRANSIENT, "Cannot use " + remote + ": " + ErrorMessages.describe(e));
    }
  }
}
