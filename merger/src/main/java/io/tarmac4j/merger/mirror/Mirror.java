package io.tarmac4j.merger.mirror;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.GitOutput;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.PushResult;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bare repository with the history that a target's jobs need. Any thread may use it. */
public final class Mirror {
  private static final Logger LOG = LoggerFactory.getLogger(Mirror.class);

  private final Path directory;
  private final MirrorMarker marker;
  private final Repository repository;
  private final GitTransport transport;
  private final CommitGraph history;
  private final TreeMerges merges;
  private final HistoryHorizon horizon;
  private final TrunkTags tags;
  private final Object firstFetch = new Object();
  private boolean filled;
  private volatile @Nullable Branch trunk;
  private volatile int depth;
  private volatile Instant nextExamination = Instant.EPOCH;

  private Mirror(Path directory) throws IOException {
    this.directory = directory;
    this.repository = Repositories.openOrCreate(directory);
    this.marker = MirrorMarker.of(directory);
    this.transport = new GitTransport(repository);
    this.horizon = new HistoryHorizon(repository, transport);
    this.history = new CommitGraph(repository, horizon);
    this.tags = new TrunkTags(repository, transport, history, horizon);
    this.merges = new TreeMerges(repository, history);
  }

  /** Opens the mirror in this directory, or makes an empty one. */
  public static Mirror open(Path directory) throws IOException {
    MirrorMarker.requireKnownFormat(directory);
    try {
      return new Mirror(directory);
    } catch (IOException | IllegalArgumentException damaged) {
      LOG.warn("Replacing the mirror {}: {}", directory, ErrorMessages.describe(damaged));
      remove(directory);
      return new Mirror(directory);
    }
  }

  /** Names trunk, and how many of its commits an empty mirror starts with; 0 for all. */
  public void follow(Branch branch, int historyDepth) {
    trunk = branch;
    depth = historyDepth;
    horizon.follow(branch);
  }

  public GitTransport transport() {
    return transport;
  }

  public TrunkTags tags() {
    return tags;
  }

  public Path directory() {
    return directory;
  }

  public Repository repository() {
    return repository;
  }

  public TreeReader trees() {
    return new TreeReader(repository);
  }

  public CommitGraph history() {
    return history;
  }

  public TreeMerges merges() {
    return merges;
  }

  /** Where these refs are now, with their history fetched. */
  public Map<String, ObjectId> fetch(Remote remote, Collection<String> refs) {
    // Jobs that start together on an empty mirror would each download everything.
    synchronized (firstFetch) {
      if (!filled) {
        applyDepth();
        var tips = transfer(remote, refs, () -> download(remote, refs));
        filled = true;
        return tips;
      }
    }
    return transfer(remote, refs, () -> download(remote, refs));
  }

  private Map<String, ObjectId> download(Remote remote, Collection<String> refs) {
    Branch branch = trunk;
    return branch != null && branch.remote().equals(remote) && refs.contains(branch.ref())
        ? tags.fetch(remote, refs)
        : transport.fetch(remote, refs);
  }

  private void applyDepth() {
    try {
      if (depth > 0) {
        horizon.start(depth);
      } else if (horizon.isCut()) {
        horizon.deepen(/* fully= */ true);
      }
    } catch (IOException e) {
      throw new ForgeException(ForgeException.Kind.TRANSIENT, "Cannot write to " + directory, e);
    }
  }

  /** Where the branch is now, with its history fetched. */
  public Optional<ObjectId> fetch(Branch branch) {
    return Optional.ofNullable(fetch(branch.remote(), List.of(branch.ref())).get(branch.ref()));
  }

  /** Where the branch is now; nothing is fetched. */
  public Optional<ObjectId> tip(Branch branch) {
    return transport.tip(branch);
  }

  /** Moves the branch to {@code commit} if it is still at {@code expected} (null: absent). */
  public PushResult push(Branch branch, @Nullable ObjectId expected, ObjectId commit) {
    return transfer(
        branch.remote(), List.of(branch.ref()), () -> transport.push(branch, expected, commit));
  }

  /** Checks the mirror after an unexplained error, and discards it if it is damaged. */
  public void examine(Exception fault) {
    merges.forget();
    Instant start = Instant.now();
    if (ErrorMessages.describe(fault)
        .matches("(?s).*(No space left on device|Disk quota exceeded).*")) {
      discard("the disk is full");
    } else if (start.isAfter(nextExamination) && isIntact()) {
      GitOutput fsck = GitCommand.in(directory).env("GIT_DIR", ".").run("fsck", "--no-dangling");
      // During a long outage, fsck runs for at most a tenth of the time.
      nextExamination = start.plus(Duration.between(start, Instant.now()).multipliedBy(10));
      if (!fsck.ok()) {
        discard(fsck.errors().lines().findFirst().orElse("objects are missing"));
      }
    }
  }

  /** Whether the directory is still the one that was opened. */
  public boolean isIntact() {
    return marker.isCurrent();
  }

  /** Throws the mirror away, unless that has been done; the next job fetches a new one. */
  public synchronized void discard(String why) {
    if (isIntact()) {
      LOG.warn("Throwing away the mirror {}: {}", directory, why);
      try {
        remove(directory);
      } catch (IOException e) {
        LOG.warn("Cannot remove {}: {}", directory, ErrorMessages.describe(e));
      }
    }
  }

  /** Frees memory and files. A job that still holds the mirror can go on with it. */
  public void close() {
    history.forget();
    repository.close();
  }

  private <T> T transfer(Remote remote, Collection<String> refs, Supplier<T> transfer) {
    try {
      return horizon.unmoved(transfer);
    } catch (ForgeException e) {
      if (e.kind() == ForgeException.Kind.TRANSIENT && answers(remote, refs)) {
        examine(e);
      }
      throw e;
    }
  }

  private boolean answers(Remote remote, Collection<String> refs) {
    try {
      transport.list(remote, refs);
      return true;
    } catch (ForgeException unreachable) {
      return false;
    }
  }

  /** Moved aside first, so that a crash does not leave half a repository. */
  private static void remove(Path directory) throws IOException {
    Path aside = Repositories.aside(directory);
    try {
      Files.move(directory, aside);
    } catch (IOException e) {
      aside = directory; // On a full disk even a rename can fail.
    }
    Repositories.delete(aside);
  }
}
