package io.tarmac4j.merger.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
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
  private final Checkout checkout;
  private final Consumer<WorkTree> handBack;
  private @Nullable DirectorySnapshot survey;
  private long stamped;

  WorkTree(Path slot, Path directory, Consumer<WorkTree> handBack) {
    this.slot = slot;
    this.directory = directory;
    this.tree = directory.resolve("tree");
    this.index = directory.resolve("index");
    this.stamp = directory.resolve("stamp");
    this.checkout = new Checkout(tree, new GitDirectory(tree.resolve(".git")), index);
    this.handBack = handBack;
  }

  public Path path() {
    return tree;
  }

  /**
   * Makes the tree what a fresh recursive clone would be, with its branch moved on to a commit in
   * the mirror. Call it again after anything has run in the tree.
   *
   * @param commit its full id
   * @throws IOException on an outage: a full disk, or a mirror that lacks objects
   */
  public void checkout(String commit, Origin origin) throws IOException, UnsupportedTreeException {
    if (!commit.matches("[0-9a-f]{40}")) {
      throw new IllegalArgumentException("not a full commit id: " + commit);
    }
    if (!Files.exists(stamp) || !reuse(commit, origin)) {
      rebuild(commit, origin);
    }
    // After the stamp, so that the next checkout sweeps them away like any command's work.
    if (Files.isRegularFile(tree.resolve(".gitmodules"), NOFOLLOW_LINKS)) {
      try (Repository mirror = Repositories.open(mirror())) {
        new Submodules(modules(), origin).populate(checkout, mirror, ObjectId.fromString(commit));
      }
    }
  }

  private boolean reuse(String commit, Origin origin) throws UnsupportedTreeException {
    try {
      String before = sweep();
      GitAttributes attributes = update(commit, origin);
      if (attributes.digest().equals(before)) {
        seal(attributes);
        return true;
      }
    } catch (IOException e) {
      LOG.info("Making the work tree {} again: {}", tree, ErrorMessages.describe(e));
    }
    return false;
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

  private void rebuild(String commit, Origin origin) throws IOException, UnsupportedTreeException {
    discard();
    try {
      Files.createDirectories(tree);
      seal(update(commit, origin));
    } catch (IOException e) {
      // A partial checkout is useless, and may be what fills the disk.
      discard();
      throw e;
    }
  }

  private GitAttributes update(String commit, Origin origin)
      throws IOException, UnsupportedTreeException {
    checkout.gitDirectory().create(mirror(), origin, commit, /* detached= */ false);
    checkout.update(commit);
    DirectorySnapshot surveyed = DirectorySnapshot.survey(tree, survey, stamped);
    GitAttributes attributes = GitAttributes.of(surveyed);
    if (attributes.mentionLfs()) {
      try (Repository mirror = Repositories.open(mirror())) {
        LfsFiles.populate(checkout, LfsFiles.store(mirror, origin.tip()), origin.branch().remote());
      }
      surveyed = DirectorySnapshot.survey(tree, surveyed, stamped);
    }
    survey = surveyed;
    checkout.publishIndex();
    return attributes;
  }

  private void seal(GitAttributes attributes) throws IOException {
    Files.writeString(stamp, attributes.digest());
    stamped = Inode.of(stamp).changed();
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

  /** A named check's own home; with no name, the shared one. */
  public Path home(@Nullable String check) {
    return check == null ? home() : slot.resolveSibling("homes").resolve(check);
  }

  @Override
  public void close() {
    handBack.accept(this);
  }
}
