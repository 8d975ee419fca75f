package io.tarmac4j.forge.pulls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes the files that keep what is known of a forge between runs. */
public final class CacheFiles {
  private CacheFiles() {}

  /** Another process reads either the old text or the new. */
  public static void replace(Path file, String text) throws IOException {
    Path draft = Files.createTempFile(Files.createDirectories(file.getParent()), "draft", null);
    try {
      Files.move(Files.writeString(draft, text), file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
