package io.tarmac4j.merger.worktree;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitException;
import io.tarmac4j.forge.git.GitOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Runs git on a tree in which no command has run since its Git directory was made.
 *
 * @param index where git keeps the tree's state
 */
record Checkout(Path tree, GitDirectory gitDirectory, Path index) {
  /** Errors that no retry cures, because the commit itself causes them. */
  private static final Pattern TREE_AT_FAULT =
      Pattern.compile("error: invalid path|File name too long|fatal: .*working-tree-encoding");

  /** Brings the files to a commit with one run of git. Only its exit status decides. */
  void update(String commit) throws IOException, UnsupportedTreeException {
    GitOutput result = run(git(), "read-tree", "--reset", "-u", commit);
    if (result.ok()) {
      return;
    } else if (TREE_AT_FAULT.matcher(result.errors()).find()) {
      throw new UnsupportedTreeException(
          "the tree has a path that git cannot check out", result.errors());
    }
    throw new IOException("cannot check out " + commit + ": " + result.errors());
  }

  /** Gives commands a copy of the index. */
  void publishIndex() throws IOException {
    Files.copy(index, gitDirectory.path().resolve("index"), COPY_ATTRIBUTES);
  }

  /** The entries of a listing, such as {@code ls-files -z}. */
  List<String> list(String... arguments) throws IOException {
    GitOutput result = run(git(), arguments);
    if (!result.ok()) {
      throw new IOException("cannot list " + tree + ": " + result.errors());
    }
    return result.bytes().length == 0 ? List.of() : List.of(result.text().split("\0", 0));
  }

  GitCommand git() {
    // Given explicitly, so that git never searches for a repository above the tree.
    return GitCommand.in(tree)
        .env("GIT_DIR", gitDirectory.path().toString())
        .env("GIT_WORK_TREE", tree.toString())
        .env("GIT_INDEX_FILE", index.toString())
        .config("checkout.workers", "0");
  }

  static GitOutput run(GitCommand git, String... arguments) throws IOException {
    try {
      return git.run(arguments);
    } catch (GitException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
