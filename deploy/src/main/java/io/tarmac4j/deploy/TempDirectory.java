package io.tarmac4j.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jgit.util.FileUtils;

/** A temporary directory that only this user can enter, deleted on closing. */
public final class TempDirectory implements AutoCloseable {
  private final Path path;

  public TempDirectory(String prefix) throws IOException {
    path = Files.createTempDirectory(prefix).toRealPath();
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    FileUtils.delete(path.toFile(), FileUtils.RECURSIVE | FileUtils.IGNORE_ERRORS);
  }
}
