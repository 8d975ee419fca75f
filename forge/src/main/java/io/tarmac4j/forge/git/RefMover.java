package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * Moves the refs of a repository on this machine by compare-and-swap, through one running {@code
 * git update-ref}. Git takes the locks: were we killed while holding one, nobody could push until
 * it was removed. Git ends when its input does, and so with this process.
 */
final class RefMover implements AutoCloseable {
  private final Path directory;
  private @Nullable Process git;

  RefMover(Path directory) {
    this.directory = directory;
  }

  /** Empty if the ref moved; otherwise what git said. */
  synchronized Optional<String> move(
      String ref, ObjectId expected, ObjectId commit, Duration patience) {
    if (git == null || !git.isAlive()) {
      git =
          GitCommand.in(directory)
              .env("GIT_DIR", directory.toAbsolutePath().toString())
              .start(List.of("update-ref", "-m", "push", "--stdin"));
    }
    Process process = git;
    var answered = new CompletableFuture<Boolean>();
    var unused =
        answered
            .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
            .exceptionally(late -> process.toHandle().destroy());
    try {
      String update = String.join(" ", "update", ref, commit.name(), expected.name());
      process.getOutputStream().write(("start\n" + update + "\ncommit\n").getBytes(UTF_8));
      process.getOutputStream().flush();
      for (String line; (line = process.inputReader(UTF_8).readLine()) != null; ) {
        if (line.equals("commit: ok")) {
          return Optional.empty();
        }
      }
      close();
      String words = new String(process.getErrorStream().readAllBytes(), UTF_8).strip();
      if (!words.contains("fatal: ")) {
        throw new IOException("it was stopped");
      }
      return Optional.of(words);
    } catch (IOException e) {
      close();
      throw new GitException("git update-ref did not answer: " + e.getMessage(), e);
    } finally {
      answered.complete(true);
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (git != null) {
        git.getOutputStream().close();
      }
    } catch (IOException ignored) {
      // It has ended already.
    }
    git = null;
  }
}
