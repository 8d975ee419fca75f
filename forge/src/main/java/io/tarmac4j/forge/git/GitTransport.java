package io.tarmac4j.forge.git;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.errors.RevWalkException;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;

/**
 * Lists, fetches and pushes refs between a local repository (see {@link Repositories}) and any
 * remote. It holds nothing open, is cheap to make and safe to share between threads.
 *
 * <p>Refs go by their full names. A ref that the remote lacks is simply absent from the answer;
 * every fault is a {@link ForgeException} whose message holds no secret. Nothing is retried here.
 */
public final class GitTransport {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final int BOOKMARKS_PER_FETCH = 16;
  private static final int NEAR = 100;

  private final Repository local;
  private final Duration patience;
  private final Map<String, String> environment;

  public GitTransport(Repository local) {
    this(local, PATIENCE, System.getenv());
  }

  /** With how long a remote may be silent, and where to look up {@code HOME} and the like. */
  GitTransport(Repository local, Duration patience, Map<String, String> environment) {
    this.local = local;
    this.patience = patience;
    this.environment = environment;
  }

  /** The refs with these names; a name that ends in a slash stands for all refs beneath it. */
  public Map<String, ObjectId> list(Remote remote, Collection<String> names) {
    return names.isEmpty() ? Map.of() : call("read", remote, link -> link.list(valid(names)));
  }

  /** Where the branch is now; nothing is fetched. */
  public Optional<ObjectId> tip(Branch branch) {
    return Optional.ofNullable(list(branch.remote(), List.of(branch.ref())).get(branch.ref()));
  }

  /** The full name of the remote's default branch; a permanent fault if there is no such branch. */
  public String defaultBranch(Remote remote) {
    return call(
        "read",
        remote,
        link -> link.head().orElseThrow(() -> new IOException(TransportErrors.NO_DEFAULT_BRANCH)));
  }

  /** Where the branch is now, with its history brought here. */
  public Optional<ObjectId> fetch(Branch branch) {
    return Optional.ofNullable(fetch(branch.remote(), List.of(branch.ref())).get(branch.ref()));
  }

  /**
   * As {@link #list}, and brings the refs' history here, without tags. If all of it is here, this
   * costs no more than the listing. Use the ids in the answer: the only local refs written are
   * bookmarks under {@code refs/fetched/}, 256 at most, which keep later fetches small.
   */
  public Map<String, ObjectId> fetch(Remote remote, Collection<String> names) {
    var refs = fetchObjects(remote, names);
    refs.entrySet().stream()
        .limit(BOOKMARKS_PER_FETCH)
        .forEach(ref -> bookmark(remote.url() + " " + ref.getKey(), ref.getValue()));
    return refs;
  }

  /** As {@link #fetch}, but writes no bookmark. */
  public Map<String, ObjectId> fetchObjects(Remote remote, Collection<String> names) {
    return names.isEmpty()
        ? Map.of()
        : call("fetch from", remote, link -> link.fetch(valid(names)));
  }

  /**
   * Moves a ref to {@code commit} if it is still at {@code expected} (null: if it does not exist).
   * The remote's hooks run. A ref that is at {@code commit} already counts as pushed. After a fault
   * the push may or may not have happened.
   *
   * @throws IllegalArgumentException if {@code commit} does not descend from {@code expected}
   */
  public PushResult push(Branch branch, @Nullable ObjectId expected, ObjectId commit) {
    String ref = branch.ref();
    ObjectId old = expected == null ? ObjectId.zeroId() : expected;
    return call(
        "push to",
        branch.remote(),
        link -> {
          if (!Repository.isValidRefName(ref) || (expected != null && !descends(commit, old))) {
            throw new IllegalArgumentException(
                "Not a fast-forward of " + ref + ": " + commit.name());
          }
          var refusal = link.push(ref, old, commit);
          if (refusal.isEmpty()) {
            return new PushResult.Pushed();
          }
          // A lost race and a declining hook can read the same, so look at the ref again.
          ObjectId now = link.list(Set.of(ref)).getOrDefault(ref, ObjectId.zeroId());
          if (now.equals(commit)) {
            return new PushResult.Pushed();
          }
          return now.equals(old)
              ? TransportErrors.declined(refusal.get(), new Location(branch.remote()))
              : new PushResult.LostRace();
        });
  }

  /** Throws unless the remote lets this login begin a push. Nothing is changed. */
  public void checkPush(Remote remote) {
    call(
        "push to",
        remote,
        link -> {
          link.knock();
          return remote;
        });
  }

  /**
   * The remote itself, if it is on this machine, so that its objects need no copying. With {@code
   * toWrite}, only if objects may be put there directly, as when it has no hook.
   */
  public static Optional<Repository> openInPlace(Remote remote, boolean toWrite) {
    var location = new Location(remote);
    try {
      Optional<Path> directory = location.path().flatMap(PathLink::gitDirectory);
      return directory.isEmpty() || (toWrite && !PlainRepository.test(directory.get()))
          ? Optional.empty()
          : Optional.of(PathLink.open(directory.get()));
    } catch (IOException | GitException e) {
      throw TransportErrors.of("read", location, e);
    }
  }

  private interface Call<T> {
    T on(Link link) throws IOException;
  }

  private <T> T call(String verb, Remote remote, Call<T> call) {
    var location = new Location(remote);
    try {
      return call.on(link(location));
    } catch (IOException
        | UncheckedIOException
        | GitException
        | JGitInternalException
        | RevWalkException e) {
      throw TransportErrors.of(verb, location, e);
    }
  }

  private Link link(Location location) throws IOException {
    Optional<Path> path = location.path();
    if (path.isPresent()) {
      return PathLink.gitDirectory(path.get())
          .<Link>map(directory -> new PathLink(local, directory, patience))
          .orElseGet(() -> new ProgramLink(local, path.get().toString(), patience));
    }
    return "git".equals(location.uri().getScheme())
        ? new ProgramLink(local, location.uri().toString(), patience)
        : new NetworkLink(local, location, patience, environment);
  }

  private boolean descends(ObjectId commit, ObjectId ancestor) throws IOException {
    try (var walk = new RevWalk(local)) {
      walk.setRetainBody(false);
      // The general walk goes back to where the oldest merged branch began.
      RevCommit step = walk.parseCommit(commit);
      for (int steps = 0; steps < NEAR && step.getParentCount() > 0; steps++) {
        if (step.getParent(0).equals(ancestor)) {
          return true;
        }
        step = walk.parseCommit(step.getParent(0));
      }
      return local.getObjectDatabase().has(ancestor)
          && walk.isMergedInto(walk.parseCommit(ancestor), walk.parseCommit(commit));
    }
  }

  /** Names share a fixed set of slots, so that bookmarks never clash or pile up. */
  private void bookmark(String name, ObjectId id) {
    try {
      var update = local.updateRef("refs/fetched/" + Math.floorMod(name.hashCode(), 256));
      if (!id.equals(update.getRef().getObjectId())) {
        update.setNewObjectId(id);
        update.forceUpdate();
      }
    } catch (IOException ignored) {
      // Without it the next fetch is only larger.
    }
  }

  /** No remote has a ref with an illegal name, and on a path such a name could reach any file. */
  private static Set<String> valid(Collection<String> names) {
    var valid = new HashSet<>(names);
    valid.removeIf(name -> !Repository.isValidRefName(name.endsWith("/") ? name + "x" : name));
    return valid;
  }
}
