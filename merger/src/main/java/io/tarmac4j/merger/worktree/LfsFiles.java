package io.tarmac4j.merger.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitOutput;
import io.tarmac4j.forge.git.LfsPointer;
import io.tarmac4j.forge.git.LfsStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** Replaces the Git LFS pointers in a checkout by their content. */
public final class LfsFiles {
  private LfsFiles() {}

  /**
   * A repository's LFS objects, with the server that {@code trusted}'s .lfsconfig names, if any.
   */
  public static LfsStore store(Repository repository, @Nullable ObjectId trusted)
      throws IOException, UnsupportedTreeException {
    String server =
        trusted == null
            ? null
            : CommittedConfig.read(repository, trusted, ".lfsconfig").getString("lfs", null, "url");
    return new LfsStore(repository.getDirectory().toPath(), server);
  }

  /** Files that kept their content from an earlier build are left alone. */
  static void populate(Checkout checkout, LfsStore store, Remote remote)
      throws IOException, UnsupportedTreeException {
    List<String> names = checkout.list("ls-files", "-z", "--", ":(attr:filter=lfs)");
    if (names.isEmpty()) {
      return;
    }
    Map<String, LfsPointer> pointers = pointers(checkout.tree(), names);
    try {
      LfsStore.version();
      store.fetch(remote, pointers.values());
    } catch (ForgeException e) {
      String example =
          pointers.entrySet().stream()
              .filter(it -> store.lacks(it.getValue()))
              .map(Map.Entry::getKey)
              .findFirst()
              .orElse(names.get(0));
      String why =
          e.kind() == ForgeException.Kind.PERMANENT
              ? "git-lfs is not installed"
              : "their content cannot be fetched";
      throw new UnsupportedTreeException(
          "the tree has Git LFS files, and " + why,
          "One of them is "
              + example
              + ". "
              + e.getMessage()
              + (e.kind() == ForgeException.Kind.PERMANENT
                  ? ""
                  : "\nIf it was never uploaded, run: git lfs push --all REMOTE BRANCH"));
    }
    checkout
        .gitDirectory()
        .configure(
            "filter", "lfs",
            "clean", "git-lfs clean -- %f",
            "smudge", "git-lfs smudge -- %f",
            "process", "git-lfs filter-process",
            "required", "true");
    if (!pointers.isEmpty()) {
      smudge(checkout, store, pointers.keySet());
    }
  }

  private static Map<String, LfsPointer> pointers(Path tree, List<String> names)
      throws IOException, UnsupportedTreeException {
    var pointers = new TreeMap<String, LfsPointer>();
    for (String name : names) {
      Path file = tree.resolve(name);
      if (name.contains("\uFFFD") && Files.notExists(file, NOFOLLOW_LINKS)) {
        throw new UnsupportedTreeException(
            "the name of a Git LFS file is not UTF-8", "Rename " + name + ".");
      } else if (Files.isRegularFile(file, NOFOLLOW_LINKS)
          && Files.size(file) <= LfsPointer.MAX_BYTES) {
        LfsPointer.parse(Files.readAllBytes(file)).ifPresent(it -> pointers.put(name, it));
      }
    }
    return pointers;
  }

  /** Git writes the files, so that its index takes them for unchanged. */
  private static void smudge(Checkout checkout, LfsStore store, Set<String> names)
      throws IOException, UnsupportedTreeException {
    for (String name : names) {
      Files.delete(checkout.tree().resolve(name));
    }
    GitCommand git =
        checkout
            .git()
            .input(String.join("\0", names) + "\0")
            .config("lfs.storage", store.directory().toString())
            // These override the tree's .lfsconfig, which could name a server or leave pointers.
            .config("lfs.url", "file:///dev/null")
            .config("lfs.fetchinclude", "")
            .config("lfs.fetchexclude", "")
            .config("lfs.skipdownloaderrors", "false");
    GitOutput result = Checkout.run(git, "checkout-index", "--index", "-z", "--stdin");
    if (!result.ok()) {
      throw new UnsupportedTreeException("Git LFS files cannot be checked out", result.errors());
    }
  }
}
