package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.ForgeException.temporary;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.Backoff;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.internal.storage.file.Pack;
import org.eclipse.jgit.lib.Repository;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bare repository of fetched objects that any number of threads and processes share without a
 * lock. It is never the only copy of anything, so when it is damaged or has too many files it is
 * deleted, and work in progress starts again.
 */
record ObjectCache(Path directory) {
  private static final Logger LOG = LoggerFactory.getLogger(ObjectCache.class);
  private static final int ATTEMPTS = 4;
  private static final Duration BRIEF = Duration.ofSeconds(15);
  private static final Backoff RETRIES = new Backoff(Duration.ofMillis(200), Duration.ofSeconds(1));
  private static final int MAX_PACK_FILES = 400;
  private static final int MAX_LOOSE_PER_DIRECTORY = 40;
  private static final Pattern DAMAGE =
      Pattern.compile(
          "(?i)corrupt|missing (unknown|commit|tree|blob)|bad object|is empty|bad config|not a git repo");

  interface Work<T> {
    T on(Repository repository) throws IOException;
  }

  /** Does the work, which must be safe to repeat, and again after a brief outage of the remote. */
  <T> T with(Work<T> work) {
    return withRetries(repository -> work.on(requireIndexes(repository)));
  }

  private <T> T withRetries(Work<T> work) {
    long start = System.nanoTime();
    return RETRIES.retry(
        ATTEMPTS,
        error -> ForgeException.isTransient(error) && System.nanoTime() - start < BRIEF.toNanos(),
        () -> withRepair(work));
  }

  /** As {@link #with}, for work that reads no objects. */
  <T> T ask(Function<GitTransport, T> question) {
    return withRetries(repository -> question.apply(new GitTransport(repository)));
  }

  private <T> T withRepair(Work<T> work) {
    for (int attempt = 1; ; attempt++) {
      String generation = generation();
      try {
        if (count("pack") > MAX_PACK_FILES || count("17") > MAX_LOOSE_PER_DIRECTORY) {
          discard();
        }
        try (var repository = open()) {
          generation = generation();
          return work.on(repository);
        }
      } catch (IOException | ForgeException e) {
        boolean replaced = !generation().equals(generation);
        if (e instanceof ForgeException fault
            && (attempt == ATTEMPTS || !(replaced || isDamage(fault)))) {
          throw fault;
        } else if (attempt == ATTEMPTS) {
          throw temporary("Cannot use the cache " + directory + ": " + ErrorMessages.describe(e));
        } else if (!replaced) {
          LOG.info("Starting the cache {} afresh: {}", directory, ErrorMessages.describe(e));
          discard();
        }
      }
    }
  }

  private Repository open() throws IOException {
    try {
      var repository = Repositories.openOrCreate(directory);
      if (generation().isEmpty()) {
        mark();
      }
      return repository;
    } catch (IllegalArgumentException e) {
      throw new IOException("its configuration is damaged", e);
    }
  }

  /** JGit would try a damaged index again and again, and log a stack trace each time. */
  private static Repository requireIndexes(Repository repository) throws IOException {
    if (repository.getObjectDatabase() instanceof ObjectDirectory objects) {
      for (Pack pack : objects.getPacks()) {
        pack.getIndex();
      }
    }
    return repository;
  }

  private void mark() {
    try {
      Files.writeString(
          directory.resolve("generation"),
          UUID.randomUUID().toString(),
          StandardOpenOption.CREATE_NEW);
    } catch (IOException ignored) {
      // Another thread or process did it first.
    }
  }

  /** A value that changes whenever the directory is deleted. */
  private String generation() {
    try {
      return Files.readString(directory.resolve("generation"));
    } catch (IOException e) {
      return "";
    }
  }

  private boolean isDamage(ForgeException fault) {
    return fault.kind() == ForgeException.Kind.TRANSIENT
        && Arrays.stream(fault.getSuppressed())
            .map(ErrorMessages::describe)
            .anyMatch(said -> said.contains(directory.toString()) || DAMAGE.matcher(said).find());
  }

  private int count(String objects) {
    String[] names = directory.resolve("objects").resolve(objects).toFile().list();
    return names == null ? 0 : names.length;
  }

  private void discard() {
    Path aside = Repositories.aside(directory);
    try {
      Files.move(directory, aside, StandardCopyOption.ATOMIC_MOVE);
      Repositories.delete(aside);
    } catch (NoSuchFileException ignored) {
      // Another thread or process did it first.
    } catch (IOException e) {
      LOG.debug("Cannot remove {}", directory, e);
    }
  }
}
