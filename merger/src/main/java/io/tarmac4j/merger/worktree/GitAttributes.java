package io.tarmac4j.merger.worktree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.UUID;

/**
 * What a tree's {@code .gitattributes} files mean for its checkout.
 *
 * @param digest identifies them, since git does not rewrite files when their attributes change
 */
record GitAttributes(String digest, boolean mentionLfs) {
  private static final int LONGEST = 16 * 1024 * 1024;

  static GitAttributes of(DirectorySnapshot root) throws IOException {
    var files = new ArrayList<Path>();
    root.collectAttributeFiles(files);
    Collections.sort(files);
    String digest = "none";
    boolean lfs = false;
    for (Path file : files) {
      String text = head(file, LONGEST);
      digest = UUID.nameUUIDFromBytes((digest + file + '\0' + text).getBytes(UTF_8)).toString();
      lfs |= text.contains("filter=lfs");
    }
    return new GitAttributes(digest, lfs);
  }

  private static String head(Path file, int bytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(bytes), ISO_8859_1);
    }
  }
}
