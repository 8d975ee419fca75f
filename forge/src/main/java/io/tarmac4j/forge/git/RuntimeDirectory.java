package io.tarmac4j.forge.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import org.jspecify.annotations.Nullable;

/**
 * A private directory for SSH's sockets and the like, removed at exit. It is always in {@code
 * /tmp}: a socket's path must be short, and a sandboxed build has a {@code /tmp} of its own.
 */
final class RuntimeDirectory {
  private static @Nullable Path directory;
  private static @Nullable UserPrincipal owner;

  private RuntimeDirectory() {}

  /** Makes a new one if a cleaner of {@code /tmp} has removed the last. */
  static synchronized Path get() throws IOException {
    if (directory == null
        || !Files.isDirectory(directory, NOFOLLOW_LINKS)
        || !Files.getOwner(directory, NOFOLLOW_LINKS).equals(owner)) {
      Path made = Files.createTempDirectory(Path.of("/tmp"), "tarmac");
      owner = Files.getOwner(made);
      directory = made;
      try {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(made)));
      } catch (IllegalStateException ignored) {
        // The process is exiting already, and leaves an empty directory behind.
      }
    }
    return directory;
  }

  private static void remove(Path made) {
    try {
      Repositories.delete(made);
    } catch (IOException ignored) {
      // An idle SSH connection ends by itself, and removes its socket.
    }
  }
}
