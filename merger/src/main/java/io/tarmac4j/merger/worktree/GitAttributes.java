package io.tarmac4j.merger.worktree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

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
  private static final String POINTER = "version https://git-lfs.github.com/spec/";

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

  /** Refuses a tree in which Git LFS pointers stand in for files. */
  static void refuseLfsPointers(Path tree) throws IOException, UnsupportedTreeException {
    for (String name : Checkout.list(tree, "ls-files", "-z", "--", ":(attr:filter=lfs)")) {
      Path file = tree.resolve(name);
      // A name that is not UTF-8 cannot be looked up, so it is taken for a pointer.
      if (Files.notExists(file, NOFOLLOW_LINKS)
          || (Files.isRegularFile(file, NOFOLLOW_LINKS) && head(file, 100).startsWith(POINTER))) {
        throw new UnsupportedTreeException(
            "the tree has Git LFS files, which are not supported",
            name
                + " is a Git LFS pointer. The commands would see it instead of the file's content.");
      }
    }
  }

  private static String head(Path file, int bytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(bytes), ISO_8859_1);
    }
  }
}
