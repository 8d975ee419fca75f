package io.tarmac4j.forge.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.git.Repositories;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.treewalk.TreeWalk;

/**
 * A real bare repository whose default branch is {@code main}. It works in process, holds nothing
 * open, and names commits by their ids in hex. A revision is a branch, a ref or an id.
 *
 * <pre>{@code
 * var remote = TestRemote.create(temp.resolve("gadget.git"));
 * String tip = remote.commit("parser").file("parser.c", "...").message("Add a parser").push();
 * remote.commit("main").file("NEWS", "by hand").push();
 * assertThat(remote.subjects()).containsExactly("Start", "Change main");
 * }</pre>
 */
public final class TestRemote {
  public static final String TRUNK = "main";

  private final Path path;
  private Consumer<String> afterPush = branch -> {};

  private TestRemote(Path path) {
    this.path = path.toAbsolutePath();
  }

  /** A repository at {@code directory} whose trunk has one commit, "Start", with a README. */
  public static TestRemote create(Path directory) {
    var remote = empty(directory);
    remote.commit(TRUNK).file("README", "A project.\n").message("Start").push();
    return remote;
  }

  /** A repository with no commit; or the one that is already there. */
  public static TestRemote empty(Path directory) {
    try {
      Repositories.openOrCreate(directory).close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new TestRemote(directory);
  }

  /** A copy with the same branches. */
  public TestRemote fork(Path directory) {
    git().text("clone", "-q", "--bare", "--template=", ".", directory.toAbsolutePath().toString());
    return new TestRemote(directory);
  }

  public Path path() {
    return path;
  }

  /** The path, as a target's {@code url}. */
  public String url() {
    return path.toString();
  }

  /** Git, run in this repository, for whatever has no method here. */
  public GitCommand git() {
    return GitCommand.in(path)
        .config("user.name", "Ada Lovelace")
        .config("user.email", "ada@example.org");
  }

  /** Begins a commit on a branch's tip; a new branch starts from trunk. */
  public TestCommit commit(String branch) {
    return new TestCommit(this, branch);
  }

  /**
   * Calls the listener with the branch of each commit that is pushed, to pass it on to a server.
   */
  public void afterPush(Consumer<String> listener) {
    afterPush = listener;
  }

  void pushed(String branch) {
    afterPush.accept(branch);
  }

  /** Makes or moves a branch (or a full ref), by force and past any hook. */
  public void set(String branch, String revision) {
    with(
        repository -> {
          var update = repository.updateRef(ref(branch));
          update.setNewObjectId(resolve(repository, revision));
          return succeeded(update.forceUpdate());
        });
  }

  public void deleteBranch(String branch) {
    git().text("update-ref", "-d", ref(branch));
  }

  public void defaultBranch(String branch) {
    git().text("symbolic-ref", "HEAD", ref(branch));
  }

  /** Installs a shell script as a hook, such as {@code pre-receive}. */
  public void hook(String name, String script) {
    try {
      Path draft = Files.createDirectories(path.resolve("hooks")).resolve(name + ".sample");
      Files.writeString(draft, "#!/bin/sh\n" + script + "\n");
      Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rwxr-xr-x"));
      removeHook(name);
      Files.move(draft, draft.resolveSibling(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Declines, with these words, every push to a branch; other refs may still be pushed. */
  public void declinePushes(String words) {
    String quoted = "'" + words.replace("'", "'\\''") + "'";
    hook(
        "pre-receive", "if grep -q ' refs/heads/'; then printf '%s\\n' " + quoted + "; exit 1; fi");
  }

  public void removeHook(String name) {
    try {
      Files.deleteIfExists(path.resolve("hooks").resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Trunk's tip. */
  public String tip() {
    return tip(TRUNK);
  }

  public String tip(String revision) {
    return with(repository -> resolve(repository, revision).name());
  }

  public boolean hasBranch(String branch) {
    return with(repository -> repository.exactRef(ref(branch)) != null);
  }

  /** The id of a revision's tree. */
  public String tree(String revision) {
    return show(revision).getTree().name();
  }

  /** A commit, with its message, people and parents. */
  public RevCommit show(String revision) {
    return with(repository -> repository.parseCommit(resolve(repository, revision)));
  }

  /** Trunk's first-parent history, oldest first. */
  public List<RevCommit> log() {
    return log(TRUNK);
  }

  /** A revision's first-parent history, oldest first. */
  public List<RevCommit> log(String revision) {
    return with(
        repository -> {
          var log = new ArrayList<RevCommit>();
          log.add(repository.parseCommit(resolve(repository, revision)));
          while (log.get(0).getParentCount() > 0) {
            log.add(0, repository.parseCommit(log.get(0).getParent(0).copy()));
          }
          return log;
        });
  }

  /** The first lines of the messages in {@link #log()}. */
  public List<String> subjects() {
    return log().stream().map(RevCommit::getFirstMessageLine).toList();
  }

  /** The proposal ids that the {@code Tarmac-Proposal} trailers in {@link #log()} name. */
  public List<String> landed() {
    return log().stream()
        .flatMap(commit -> commit.getFullMessage().lines())
        .filter(line -> line.startsWith("Tarmac-Proposal: "))
        .map(line -> line.substring(line.indexOf(' ') + 1, line.lastIndexOf(' ')))
        .toList();
  }

  /** Trunk's files and their text. */
  public Map<String, String> files() {
    return files(TRUNK);
  }

  /** A revision's files and their text; a submodule's text is its commit. */
  public Map<String, String> files(String revision) {
    return with(
        repository -> {
          var files = new TreeMap<String, String>();
          try (var walk = new TreeWalk(repository)) {
            walk.addTree(show(revision).getTree());
            walk.setRecursive(true);
            while (walk.next()) {
              ObjectId id = walk.getObjectId(0);
              boolean submodule = walk.getRawMode(0) == 0160000;
              files.put(
                  walk.getPathString(),
                  submodule ? id.name() : new String(repository.open(id).getBytes(), UTF_8));
            }
          }
          return files;
        });
  }

  /** Every ref and its value: compare two of these to show that nothing changed. */
  public Map<String, String> refs() {
    return with(
        repository -> {
          var refs = new TreeMap<String, String>();
          for (var ref : repository.getRefDatabase().getRefsByPrefix("refs/")) {
            refs.put(ref.getName(), ref.getObjectId().name());
          }
          return refs;
        });
  }

  interface Work<T> {
    T on(Repository repository) throws IOException;
  }

  <T> T with(Work<T> work) {
    try (var repository = Repositories.open(path)) {
      return work.on(repository);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String ref(String branch) {
    return branch.startsWith("refs/") ? branch : "refs/heads/" + branch;
  }

  static ObjectId resolve(Repository repository, String revision) throws IOException {
    var ref = repository.exactRef(ref(revision));
    ObjectId id = ref != null ? ref.getObjectId() : repository.resolve(revision);
    if (id == null) {
      throw new IllegalArgumentException("No revision " + revision + " in " + repository);
    }
    return id;
  }

  static RefUpdate.Result succeeded(RefUpdate.Result result) {
    return switch (result) {
      case NEW, FORCED, FAST_FORWARD, NO_CHANGE -> result;
      default -> throw new IllegalStateException("The ref was not updated: " + result);
    };
  }
}
