package io.tarmac4j.merger.worktree;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This process's directory for one target's mirror and work trees. Claim it once and keep it.
 *
 * <pre>
 * tarmac4j-trees            says that the directory is ours, and in which format
 * TARGET/home/              the sandbox's home
 * TARGET/homes/CHECK/       a named check's home
 * TARGET/slot-N.lock        held by the process that uses the slot
 * TARGET/slot-N/mirror.git, modules/, work-N/
 * </pre>
 */
public final class TreeDir implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TreeDir.class);
  private static final String MARKER = "tarmac4j-trees";
  private static final int VERSION = 1;
  private static final String WORK = "work-";
  private static final Duration UNUSED = Duration.ofDays(7);
  private static final Duration BETWEEN_PRUNINGS = Duration.ofHours(6);
  private static final Duration ABANDONED = Duration.ofDays(30);

  private final Path root;
  private final boolean inCache;
  private final String name;
  private final Map<Path, WorkTree> trees = new HashMap<>();
  private final Set<WorkTree> busy = ConcurrentHashMap.newKeySet();
  private Instant pruned = Instant.EPOCH;
  private DirectoryLock slot;

  private TreeDir(Path root, boolean inCache, String name) throws IOException {
    this.root = root;
    this.inCache = inCache;
    this.name = name;
    this.slot = DirectoryLock.firstFree(mark(root, inCache).resolve(name));
  }

  /**
   * Takes the first slot that no other merger holds, in {@code tree_dir} or in the cache.
   *
   * @throws ConfigException if the directory holds someone else's files, or a newer format
   */
  public static TreeDir claim(Config config, Target target) throws IOException {
    Optional<Path> chosen = target.find(Keys.TREE_DIR);
    Path root = chosen.orElse(config.dirs().cache().resolve("trees"));
    return new TreeDir(root, chosen.isEmpty(), target.fileName());
  }

  /** Throws as {@link #claim} does if the directory has other files, but changes nothing. */
  public static void requireOurs(Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      return;
    }
    // Listed first: another process writes the marker before anything else.
    List<Path> entries = FileDeleter.list(root);
    if (!Files.exists(root.resolve(MARKER))
        && entries.stream().anyMatch(entry -> !entry.endsWith("lost+found"))) {
      throw new ConfigException(
          "tree_dir %s holds files that are not Tarmac4J's. Empty it, or name another directory"
              .formatted(root));
    }
  }

  /**
   * Where the bare mirror belongs; its parent exists. Ask for each job: if the cache was deleted
   * meanwhile, this claims it again, perhaps in another slot.
   */
  public Path mirror() throws IOException {
    return mirrorIn(slot());
  }

  static Path mirrorIn(Path slot) {
    return slot.resolve("mirror.git");
  }

  /** A work tree that no other build has. It costs nothing until something is checked out. */
  public WorkTree takeWorkTree() throws IOException {
    Path slot = slot();
    // Not this object's lock, so that a landing never waits for a pruning.
    synchronized (trees) {
      // Always the first that is free, so that the spare ones fall out of use.
      for (int number = 0; ; number++) {
        WorkTree tree =
            trees.computeIfAbsent(
                slot.resolve(WORK + number), path -> new WorkTree(slot, path, busy::remove));
        if (busy.add(tree)) {
          pruneNowAndThen(slot);
          return tree;
        }
      }
    }
  }

  private void pruneNowAndThen(Path slot) {
    Instant now = Instant.now();
    if (pruned.plus(BETWEEN_PRUNINGS).isAfter(now)) {
      return;
    }
    pruned = now;
    try {
      for (Path path : FileDeleter.list(slot)) {
        if (String.valueOf(path.getFileName()).startsWith(WORK)
            && busy.stream().noneMatch(tree -> tree.equals(trees.get(path)))
            && Files.getLastModifiedTime(path).toInstant().plus(UNUSED).isBefore(now)) {
          trees.remove(path);
          new WorkTree(slot, path, busy::remove).discard();
        }
      }
      pruneSlots();
    } catch (IOException e) {
      LOG.warn("Cannot prune unused work trees: {}", ErrorMessages.describe(e));
    }
  }

  synchronized Path slot() throws IOException {
    if (!slot.touch()) {
      Path target = mark(root, inCache).resolve(name);
      slot.close();
      slot = DirectoryLock.firstFree(target);
    }
    return slot.directory();
  }

  /** Deletes what no merger has used for a month, of any target that shares the directory. */
  private void pruneSlots() throws IOException {
    for (Path target : FileDeleter.list(root.toRealPath())) {
      if (!Files.isDirectory(target) || !Files.exists(DirectoryLock.lockFile(target, 0))) {
        continue;
      }
      boolean allAbandoned = true;
      for (int i = 0; Files.exists(DirectoryLock.lockFile(target, i)); i++) {
        allAbandoned &= DirectoryLock.emptyIfUnused(target, i, ABANDONED);
      }
      if (allAbandoned) {
        FileDeleter.delete(target.resolve("home"));
        FileDeleter.delete(target.resolve("homes"));
      }
    }
  }

  @Override
  public synchronized void close() {
    slot.close();
  }

  /** Makes sure that the directory is ours, and returns its real path. */
  private static Path mark(Path root, boolean inCache) throws IOException {
    if (!Files.isDirectory(root)) {
      Files.createDirectories(root);
    }
    Path marker = root.resolve(MARKER);
    if (!Files.exists(marker)) {
      if (!inCache) {
        requireOurs(root);
      }
      try {
        Files.writeString(marker, VERSION + "\n", StandardOpenOption.CREATE_NEW);
      } catch (FileAlreadyExistsException e) {
        // Another process has just created it.
      }
    }
    String version = Files.readString(marker).strip();
    if (!version.isEmpty() && !version.equals(Integer.toString(VERSION))) {
      throw new ConfigException(
          "%s was laid out by a newer Tarmac4J. Upgrade, or delete it: it is only a cache"
              .formatted(root));
    }
    return root.toRealPath();
  }
}
