package io.tarmac4j.merger.mirror;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitException;
import io.tarmac4j.forge.git.LfsStore;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.DaemonThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Collects each mirror's garbage once a day, on a thread of its own. */
final class MirrorGc {
  private static final Logger LOG = LoggerFactory.getLogger(MirrorGc.class);
  private static final Duration INTERVAL = Duration.ofDays(1);
  private static final Duration LFS_KEPT = Duration.ofDays(30);
  private static final Duration WAIT_AT_EXIT = Duration.ofSeconds(60);

  private final ExecutorService background =
      Executors.newSingleThreadExecutor(DaemonThreads.named("mirror-gc"));

  synchronized void startIfDue(Path mirror, Runnable afterwards) {
    // The time is kept in the mirror, since a run from cron remembers nothing else.
    Path last = mirror.resolve("tarmac-tidied");
    try {
      if (!Files.exists(last)) {
        Files.createFile(last);
      } else if (!background.isShutdown()
          && Files.getLastModifiedTime(last).toInstant().plus(INTERVAL).isBefore(Instant.now())) {
        Files.setLastModifiedTime(last, FileTime.from(Instant.now()));
        background.execute(() -> collect(mirror, afterwards));
      }
    } catch (IOException e) {
      LOG.debug("Not collecting garbage in {}: {}", mirror, ErrorMessages.describe(e));
    }
  }

  /** Waits for a running collection; otherwise short runs from cron would never finish one. */
  void finish() {
    synchronized (this) {
      background.shutdown();
    }
    try {
      if (!background.awaitTermination(WAIT_AT_EXIT.toSeconds(), TimeUnit.SECONDS)) {
        background.shutdownNow();
        background.awaitTermination(5, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      background.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }

  /** An object that is still needed is downloaded again. */
  private static void pruneLfs(Path store) throws IOException {
    if (Files.isDirectory(store)) {
      long limit = Instant.now().minus(LFS_KEPT).toEpochMilli();
      try (Stream<Path> files = Files.walk(store)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (file.toFile().lastModified() < limit) {
            Files.deleteIfExists(file);
          }
        }
      }
    }
  }

  private static void collect(Path mirror, Runnable afterwards) {
    try {
      // Commits being built have no ref, so only objects older than any build are pruned.
      GitCommand.in(mirror)
          .env("GIT_DIR", ".")
          .config("gc.writeCommitGraph", "false")
          .config("repack.writeBitmaps", "false")
          .config("pack.threads", "1")
          .text("gc", "--quiet", "--cruft", "--prune=3.days.ago");
      pruneLfs(new LfsStore(mirror, null).directory());
    } catch (GitException | IOException | UncheckedIOException e) {
      LOG.warn("Cannot collect garbage in {}: {}", mirror, e.getMessage());
    }
    afterwards.run();
  }
}
