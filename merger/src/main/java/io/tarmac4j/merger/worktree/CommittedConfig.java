package io.tarmac4j.merger.worktree;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.merger.mirror.TreeReader;
import java.io.IOException;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** Reads a file in Git's config syntax, such as {@code .gitmodules}, from the root of a commit. */
final class CommittedConfig {
  private static final int MAX_BYTES = 1024 * 1024;

  private CommittedConfig() {}

  /** Empty if the commit has no such file. */
  static Config read(Repository repository, ObjectId commit, String name)
      throws IOException, UnsupportedTreeException {
    var trees = new TreeReader(repository);
    var file = trees.find(repository.parseCommit(commit).getTree(), name);
    var config = new Config();
    try {
      if (file.isPresent() && file.get().isFile()) {
        if (trees.size(file.get()) > MAX_BYTES) {
          throw new ConfigInvalidException("It is longer than 1 MiB.");
        }
        String text = new String(trees.head(file.get(), MAX_BYTES), UTF_8);
        config.fromText(text.replaceFirst("^\uFEFF", ""));
      }
    } catch (ConfigInvalidException e) {
      throw new UnsupportedTreeException(name + " cannot be read", String.valueOf(e.getMessage()));
    }
    return config;
  }
}
