package io.tarmac4j.forge.git;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.errors.RevWalkException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;

/**
 * Lists, fetches and pushes refs between a local repository (see {@link Repositories}) and any
 * remote, by running git. It is cheap to make and safe to share between threads.
 *
 * <p>Refs go by their full names; a name that ends in a slash stands for all refs beneath it. A ref
 * that the remote lacks is absent from the answer. Every error is a {@link ForgeException} whose
 * message holds no secret. Outages are not retried here.
 */
public final class GitTransport {
  private static final Duration MAX_SILENCE = Duration.ofSeconds(60);
  private static final int BOOKMARKS_PER_FETCH = 16;
  private static final int FIRST_PARENT_STEPS = 100;

  /** Git matches named refs in quadratic time, so beyond this many a full listing is quicker. */
  private static final int MAX_NAMES = 500;

  private final Repository local;
  private final Duration maxSilence;
  private final Map<String, String> environment;

  public GitTransport(Repository local) {
    this(local, MAX_SILENCE, System.getenv());
  }

  /** With how long a remote may be silent, and where to look up {@code HOME} and the like. */
  GitTransport(Repository local, Duration maxSilence, Map<String, String> environment) {
    this.local = local;
    this.maxSilence = maxSilence;
    this.environment = environment;
  }

  /** Where these refs are now. The remote sends all its branches, or all its refs, to answer. */
  public Map<String, ObjectId> list(Remote remote, Collection<String> names) {
    Set<String> valid = RefNames.valid(names);
    return valid.isEmpty() ? Map.of() : call("read", remote, git -> list(git, valid));
  }

  /** Where the branch is now; nothing is fetched. */
  public Optional<ObjectId> tip(Branch branch) {
    if (branch.ref().startsWith(Constants.R_TAGS)) {
      return call("read", branch.remote(), git -> git.taggedCommit(branch.ref()));
    }
    return Optional.ofNullable(list(branch.remote(), List.of(branch.ref())).get(branch.ref()));
  }

  /** The full name of the remote's default branch; a permanent error if there is no such branch. */
  public String defaultBranch(Remote remote) {
    return call("read", remote, RemoteGit::defaultBranch);
  }

  /** Where the branch is now, with its history fetched. */
  public Optional<ObjectId> fetch(Branch branch) {
    return Optional.ofNullable(fetch(branch.remote(), List.of(branch.ref())).get(branch.ref()));
  }

  /**
   * Where these refs are now, with their history fetched, without tags. Use the ids in the answer:
   * the only local refs written are bookmarks under {@code refs/fetched/}, 256 at most, which keep
   * later fetches small. An empty repository starts as a clone of the first name, so put trunk
   * first.
   */
  public Map<String, ObjectId> fetch(Remote remote, Collection<String> names) {
    return fetch(remote, names, null);
  }

  /** The same, and adds a list of the remote's tags to {@code tags}, with no other connection. */
  public Map<String, ObjectId> fetch(
      Remote remote, Collection<String> names, @Nullable Map<String, RemoteTag> tags) {
    Set<String> valid = RefNames.valid(names);
    cloneIfEmpty(remote, valid.stream().findFirst().orElse(""), 0);
    Map<String, ObjectId> refs =
        tags == null
            ? fetchObjects(remote, names)
            : call("fetch from", remote, git -> git.listingTags(tags, it -> fetch(it, valid)));
    refs.entrySet().stream()
        .filter(
            ref -> !ref.getKey().startsWith("refs/tarmac/")) // Records share no history with trunk.
        .limit(BOOKMARKS_PER_FETCH)
        .forEach(ref -> Bookmarks.set(local, remote, ref.getKey(), ref.getValue()));
    return refs;
  }

  /** Fills an empty repository with a branch's newest commits, or all of them for depth 0. */
  public void cloneIfEmpty(Remote remote, String ref, int depth) {
    if (ref.startsWith(Constants.R_HEADS)) {
      call("fetch from", remote, git -> InitialClone.ifEmpty(local, git, ref, depth))
          .ifPresent(tip -> Bookmarks.set(local, remote, ref, tip));
    }
  }

  /** Adds this many commits to a shallow history; with 0, all the rest. */
  public void deepen(Branch branch, int commits) {
    call("fetch from", branch.remote(), git -> git.deepen(branch.ref(), commits));
  }

  /** As {@link #fetch}, but writes no bookmark. */
  public Map<String, ObjectId> fetchObjects(Remote remote, Collection<String> names) {
    Set<String> valid = RefNames.valid(names);
    return valid.isEmpty() ? Map.of() : call("fetch from", remote, git -> fetch(git, valid));
  }

  /** Fetches those of the listed objects that are not here; if none, the remote is not asked. */
  public void fetchMissing(Remote remote, Collection<ObjectId> ids) {
    call("fetch from", remote, git -> fetchMissing(git, ids));
  }

  /**
   * Moves a ref to {@code commit} if it is still at {@code expected} (null: if it does not exist).
   * The remote's hooks run. A ref that is at {@code commit} already counts as pushed. After an
   * exception the push may or may not have happened.
   *
   * @throws IllegalArgumentException if {@code commit} does not descend from {@code expected}
   */
  public PushResult push(Branch branch, @Nullable ObjectId expected, ObjectId commit) {
    String ref = branch.ref();
    return call(
        "push to",
        branch.remote(),
        git -> {
          if (!Repository.isValidRefName(ref)
              || (expected != null && !descends(commit, expected))) {
            throw new IllegalArgumentException(
                "Not a fast-forward of " + ref + ": " + commit.name());
          }
          return swap(git, ref, expected, commit);
        });
  }

  /** As {@link #push}, for a commit that need not descend from {@code expected}. Not for trunk. */
  public PushResult forcePush(Branch branch, ObjectId expected, ObjectId commit) {
    return call("push to", branch.remote(), git -> swap(git, branch.ref(), expected, commit));
  }

  /** Deletes refs, or throws. */
  public GitOutput delete(Remote remote, Collection<String> refs) {
    String[] deletions = refs.stream().map(ref -> ":" + ref).toArray(String[]::new);
    return call(
        "delete branches of",
        remote,
        git -> git.run(List.of("push", "--no-signed"), deletions).orThrow());
  }

  /** Deletes a branch if it is at this commit, and gives the reason if that is refused. */
  Optional<String> deleteIfAt(Branch branch, ObjectId commit) {
    RemoteGit.Call<Optional<String>> push =
        git -> git.push(branch.ref(), commit, ObjectId.zeroId()).map(it -> it.reason());
    return call("delete a branch of", branch.remote(), push);
  }

  /** Throws unless the remote lets this login begin a push. Nothing is changed. */
  public void checkPush(Remote remote) {
    call(
        "push to",
        remote,
        git -> git.run(List.of("push", "--dry-run"), ":refs/tarmac/nothing").orThrow());
  }

  private <T> T call(String verb, Remote remote, RemoteGit.Call<T> call) {
    var url = new RemoteUrl(remote);
    try {
      return call(verb, url, call);
    } catch (ForgeException e) {
      if (e.kind() == ForgeException.Kind.CREDENTIALS && url.discardToken()) {
        return call(verb, new RemoteUrl(remote), call);
      }
      throw e;
    }
  }

  private <T> T call(String verb, RemoteUrl url, RemoteGit.Call<T> call) {
    try {
      return call.on(new RemoteGit(local.getDirectory().toPath(), url, maxSilence, environment));
    } catch (IOException | GitException | RevWalkException e) {
      throw TransportErrors.of(verb, url, e);
    }
  }

  private static PushResult swap(
      RemoteGit git, String ref, @Nullable ObjectId expected, ObjectId commit) throws IOException {
    var rejection = git.push(ref, expected, commit).orElse(null);
    if (rejection == null) {
      return new PushResult.Pushed();
    } else if (rejection.reason().equals("stale info")) {
      return new PushResult.LostRace();
    }
    // A race lost on the server can read like a hook's refusal, so look at the ref again.
    ObjectId now = list(git, Set.of(ref)).get(ref);
    if (commit.equals(now)) {
      return new PushResult.Pushed();
    }
    return Objects.equals(now, expected)
        ? TransportErrors.declined(rejection, git.url())
        : new PushResult.LostRace();
  }

  private static Map<String, ObjectId> list(RemoteGit git, Set<String> names) throws IOException {
    var refs = git.list(names.stream().allMatch(name -> name.startsWith(Constants.R_HEADS)));
    refs.keySet().removeIf(ref -> !RefNames.include(names, ref));
    return refs;
  }

  private Map<String, ObjectId> fetch(RemoteGit git, Set<String> names) throws IOException {
    if (names.size() <= MAX_NAMES && names.stream().noneMatch(name -> name.endsWith("/"))) {
      // The remote sends only the named refs, however many it has, but all of them must exist.
      var refs = git.fetch(names);
      if (refs.keySet().equals(names)) {
        return refs;
      }
    }
    var refs = list(git, names);
    fetchMissing(git, refs.values());
    return refs;
  }

  private Set<String> fetchMissing(RemoteGit git, Collection<ObjectId> ids) throws IOException {
    var missing = new LinkedHashSet<String>();
    try (var reader = local.newObjectReader()) {
      for (ObjectId id : ids) {
        if (!reader.has(id)) {
          missing.add(id.name());
        }
      }
    }
    if (!missing.isEmpty()) {
      git.fetch(missing);
    }
    return missing;
  }

  private boolean descends(ObjectId commit, ObjectId ancestor) throws IOException {
    try (var walk = new RevWalk(local)) {
      walk.setRetainBody(false);
      // First parents are tried first: the general walk goes back to the oldest merged branch.
      RevCommit step = walk.parseCommit(commit);
      for (int steps = 0; steps < FIRST_PARENT_STEPS && step.getParentCount() > 0; steps++) {
        if (step.getParent(0).equals(ancestor)) {
          return true;
        }
        step = walk.parseCommit(step.getParent(0));
      }
      return local.getObjectDatabase().has(ancestor)
          && walk.isMergedInto(walk.parseCommit(ancestor), walk.parseCommit(commit));
    }
  }
}
