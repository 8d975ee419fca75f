package io.tarmac4j.merger.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.plugin.Decision;
import java.io.IOException;

/** The bot copies no Git LFS objects, so a fork's pointers would lead nowhere from the target. */
final class ForkedLfs implements Gate<Gates.Effect> {
  private static final String POINTER = "version https://git-lfs.github.com/spec/";
  private static final int LONGEST_POINTER = 1024;

  @Override
  public Decision check(Gates.Effect effect) throws IOException {
    if (!effect.fromFork()) {
      return Decision.pass();
    }
    TreeReader trees = effect.trees();
    for (TreeReader.Entry entry : effect.changed()) {
      if (entry.isFile()
          && trees.size(entry) <= LONGEST_POINTER
          && new String(trees.head(entry, POINTER.length()), UTF_8).equals(POINTER)) {
        return Decision.reject(
            "Git LFS files cannot be landed from a fork",
            entry.path()
                + " is a Git LFS pointer whose content is in the fork, and would be missing from"
                + " the target. Push the branch to the target's repository and propose it there.");
      }
    }
    return Decision.pass();
  }
}
