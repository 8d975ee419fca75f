package io.tarmac4j.forge.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.util.FileUtils;
import org.eclipse.jgit.util.SystemReader;

/** The one place that opens repositories, so that JGit is set up to start quickly first. */
public final class Repositories {
  private static final String CONFIG =
      """
      [core]
      \trepositoryformatversion = 0
      \tfilemode = true
      \tbare = true
      [gc]
      \tauto = 0
      \tautoPackLimit = 0
      """;

  static {
    SystemReader.setInstance(new IsolatedSystemReader(SystemReader.getInstance()));
  }

  private Repositories() {}

  /** Opens the repository whose Git directory this is; it must exist. */
  public static Repository open(Path gitDirectory) throws IOException {
    return new FileRepositoryBuilder().setGitDir(gitDirectory.toFile()).setMustExist(true).build();
  }

  /**
   * Opens a bare repository, first making it if the directory is missing or empty. Of several
   * processes that make it at once, all get the same complete one. It never collects garbage
   * unasked.
   */
  public static Repository openOrCreate(Path directory) throws IOException {
    if (!Files.exists(directory.resolve("HEAD"))) {
      create(directory.toAbsolutePath());
    }
    return open(directory);
  }

  /** Deletes a directory and all in it, following no link; a missing one is fine. */
  public static void delete(Path directory) throws IOException {
    FileUtils.delete(directory.toFile(), FileUtils.RECURSIVE | FileUtils.SKIP_MISSING);
  }

  /** A name beside {@code path} for a file that is being written or deleted. */
  public static Path aside(Path path) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return path.resolveSibling("tmp_" + unique);
  }

  private static void create(Path directory) throws IOException {
    Path draft = aside(directory);
    try {
      Files.createDirectories(draft.resolve("objects/pack"));
      Files.createDirectories(draft.resolve("objects/info"));
      Files.createDirectories(draft.resolve("refs/heads"));
      Files.writeString(draft.resolve("config"), CONFIG);
      Files.writeString(draft.resolve("HEAD"), "ref: refs/heads/main\n");
      Files.move(draft, directory, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      if (!Files.exists(directory.resolve("HEAD"))) {
        throw e;
      }
    } finally {
      delete(draft);
    }
  }
}
