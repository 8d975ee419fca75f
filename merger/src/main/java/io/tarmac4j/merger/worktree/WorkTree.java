package io.tarmac4j.merger.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The files of one build at a time. Closing it hands it back for the next build.
 *
 * <p>Git's index and a stamp file are kept outside the sandbox. The stamp is written when the tree
 * is clean, so whatever changed later is a command's work; without it, nothing in the tree is
 * trusted.
 */
public final class WorkTree implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WorkTree.class);

  private final Path slot;
  private final Path directory;
  private final Path tree;
  private final Path index;
  private final Path stamp;
  private final Consumer<WorkTree> handBack;
  private @Nullable DirectorySnapshot survey;
  private long stamped;

  WorkTree(Path slot, Path directory, Consumer<WorkTree> handBack) {
    this.slot = slot;
    this.directory = directory;
    this.tree = directory.resolve("tree");
    this.index = directory.resolve("index");
    this.stamp = directory.resolve("stamp");
    this.handBack = handBack;
  }

  public Path path() {
    return tree;
  }

  /**
   * Makes the tree exactly what a fresh checkout of a commit in the mirror would be, with its
   * submodules. Call it again after anything has run in the tree.
   *
   * @param commit its full id
   * @param origin the target's repository, by which submodules' URLs are resolved and judged
   * @throws IOException on an outage: a full disk, or a mirror that lacks objects
   */
  public void checkout(String commit, Remote origin) throws IOException, UnsupportedTreeException {
    if (!commit.matches("[0-9a-f]{40}")) {
      throw new IllegalArgumentException("not a full commit id: " + commit);
    }
    GitAttributes attributes = Files.exists(stamp) ? reuseOrRebuild(commit) : rebuild(commit);
    if (attributes.mentionLfs()) {
      GitAttributes.refuseLfsPointers(tree);
    }
    // After the stamp, so that the next checkout sweeps them away like any command's work.
    if (Files.isRegularFile(tree.resolve(".gitmodules"), NOFOLLOW_LINKS)) {
      new Submodules(modules(), origin).populate(tree);
    }
  }

  private GitAttributes reuseOrRebuild(String commit) throws IOException, UnsupportedTreeException {
    try {
      String before = sweep();
      GitAttributes attributes = update(commit);
      if (attributes.digest().equals(before)) {
        return seal(attributes);
      }
    } catch (IOException e) {
      LOG.info("Making the work tree {} again: {}", tree, ErrorMessages.describe(e));
    }
    return rebuild(commit);
  }

  /** Removes what commands added, and returns what the stamp said. */
  private String sweep() throws IOException {
    long since = Inode.of(stamp).changed();
    if ((survey != null && since != stamped)
        || Inode.of(index).changed() > since
        || Inode.of(tree).mode() != Inode.of(directory).mode()) {
      throw new IOException("it was tampered with");
    }
    String said = Files.readString(stamp);
    Files.delete(stamp);
    if (survey == null) {
      DirectorySnapshot.sweepUnknown(tree, since);
    } else {
      survey.sweep(since);
    }
    FileDeleter.delete(tree.resolve(".git"));
    return said;
  }

  private GitAttributes rebuild(String commit) throws IOException, UnsupportedTreeException {
    discard();
    try {
      Files.createDirectories(tree);
      return seal(update(commit));
    } catch (IOException e) {
      // A partial checkout is useless, and may be what fills the disk.
      discard();
      throw e;
    }
  }

  private GitAttributes update(String commit) throws IOException, UnsupportedTreeException {
    Checkout.run(mirror(), commit, tree, index);
    DirectorySnapshot surveyed = DirectorySnapshot.survey(tree, survey, stamped);
    survey = surveyed;
    return GitAttributes.of(surveyed);
  }

  private GitAttributes seal(GitAttributes attributes) throws IOException {
    Files.writeString(stamp, attributes.digest());
    stamped = Inode.of(stamp).changed();
    return attributes;
  }

  /** Deletes the files. What cannot be deleted, such as another user's, is moved out of the way. */
  public void discard() throws IOException {
    survey = null;
    if (Files.isDirectory(directory, NOFOLLOW_LINKS) && Files.isWritable(directory)) {
      Files.deleteIfExists(stamp);
    }
    try {
      FileDeleter.delete(directory);
    } catch (IOException e) {
      Path aside = slot.resolve("undeletable-" + System.nanoTime());
      Files.move(directory, aside);
      LOG.warn("Please delete {}, which a command left: {}", aside, ErrorMessages.describe(e));
    }
  }

  public Path mirror() {
    return TreeDir.mirrorIn(slot);
  }

  /** The repositories of submodules. */
  public Path modules() {
    return slot.resolve("modules");
  }

  /** The sandbox's home, which all builds of the target share. */
  public Path home() {
    return slot.resolveSibling("home");
  }

  @Override
  public void close() {
    handBack.accept(this);
  }
}
