package io.tarmac4j.merger.worktree;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitException;
import io.tarmac4j.forge.git.GitOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Brings a directory to a commit with one run of git.
 *
 * <p>The {@code .git} that commands see is made afresh each time. It only borrows the objects of
 * the repository that has the commit, and shares no ref, hook, setting or index with the bot.
 */
final class Checkout {
  private static final String CONFIG =
      """
      [core]
      \trepositoryformatversion = 0
      \tfilemode = true
      \tbare = false
      [gc]
      \tauto = 0
      """;

  private Checkout() {}

  /**
   * Checks out into {@code tree}, which must have no {@code .git}, keeping state in {@code index}.
   */
  static void run(Path repository, String commit, Path tree, Path index)
      throws IOException, UnsupportedTreeException {
    Path git = tree.resolve(".git");
    for (String directory : List.of("", "refs", "hooks", "objects", "objects/info")) {
      Files.createDirectory(git.resolve(directory));
    }
    Files.writeString(git.resolve("config"), CONFIG);
    Files.writeString(git.resolve("HEAD"), commit + "\n");
    Files.writeString(git.resolve("objects/info/alternates"), repository.resolve("objects") + "\n");
    if (Files.exists(repository.resolve("shallow"))) {
      Files.copy(repository.resolve("shallow"), git.resolve("shallow"));
    }
    GitCommand withIndex = git(tree).env("GIT_INDEX_FILE", index.toString());
    GitOutput result = run(withIndex, "read-tree", "--reset", "-u", commit);
    if (result.errors().contains("error: invalid path")
        || result.errors().contains("File name too long")) {
      throw new UnsupportedTreeException(
          "the tree has a path that git cannot check out", result.errors());
    }
    if (!result.ok() || result.errors().contains("error: ")) {
      throw new IOException("cannot check out " + commit + ": " + result.errors());
    }
    Path own = git.resolve("index");
    if (!index.equals(own)) {
      Files.copy(index, own, COPY_ATTRIBUTES);
    }
  }

  /** The entries of a listing, such as {@code ls-files -z}, of a tree that no command has used. */
  static List<String> list(Path tree, String... arguments) throws IOException {
    GitOutput result = run(git(tree), arguments);
    if (!result.ok()) {
      throw new IOException("cannot list " + tree + ": " + result.errors());
    }
    return result.bytes().length == 0 ? List.of() : List.of(result.text().split("\0", 0));
  }

  private static GitCommand git(Path tree) {
    // Given explicitly, so that git never searches for a repository above the tree.
    return GitCommand.in(tree)
        .env("GIT_DIR", tree.resolve(".git").toString())
        .env("GIT_WORK_TREE", tree.toString())
        .config("checkout.workers", "0");
  }

  private static GitOutput run(GitCommand git, String... arguments) throws IOException {
    try {
      return git.run(arguments);
    } catch (GitException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
