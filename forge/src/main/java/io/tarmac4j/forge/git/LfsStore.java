package io.tarmac4j.forge.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.TreeFormatter;
import org.jspecify.annotations.Nullable;

/**
 * The Git LFS objects kept with a local repository, moved to and from remotes by {@code git lfs}.
 * That runs in an empty repository, so it never reads an {@code .lfsconfig} that a proposal wrote.
 * Every error is a {@link ForgeException} whose message holds no secret.
 *
 * @param server the {@code lfs.url} to use; null for each remote's own
 */
public record LfsStore(Path repository, @Nullable String server) {
  private static final int IDS_PER_PUSH = 1000;

  /** Throws, saying what to install, if git-lfs is missing. */
  public static String version() {
    GitOutput output = GitCommand.in(Path.of("/")).run("lfs", "version");
    if (!output.ok()) {
      throw new ForgeException(
          ForgeException.Kind.PERMANENT,
          "git-lfs is not installed on the merger's machine. Ask the bot's operator to install it.");
    }
    return output.text();
  }

  /** The value for {@code lfs.storage}. */
  public Path directory() {
    return repository.toAbsolutePath().resolve("lfs");
  }

  /** Downloads those objects that are not here; if there are none, the remote is not asked. */
  public void fetch(Remote remote, Collection<LfsPointer> pointers) {
    List<LfsPointer> missing = pointers.stream().filter(this::lacks).distinct().toList();
    if (!missing.isEmpty()) {
      call(
          "fetch Git LFS files from",
          remote,
          (git, scratch) -> git.text("lfs", "fetch", "origin", commit(scratch, missing).name()));
    }
  }

  /** Uploads those objects that the remote lacks. All must be here. */
  public void push(Remote remote, Collection<LfsPointer> pointers) {
    List<String> ids =
        pointers.stream().filter(it -> it.size() > 0).map(LfsPointer::oid).distinct().toList();
    for (int from = 0; from < ids.size(); from += IDS_PER_PUSH) {
      var command = new ArrayList<>(List.of("lfs", "push", "--object-id", "origin"));
      command.addAll(ids.subList(from, Math.min(ids.size(), from + IDS_PER_PUSH)));
      call("push Git LFS files to", remote, (git, scratch) -> git.run(command).orThrow());
    }
  }

  /** Whether the object is not here. */
  public boolean lacks(LfsPointer pointer) {
    String oid = pointer.oid();
    Path file = Path.of("objects", oid.substring(0, 2), oid.substring(2, 4), oid);
    return directory().resolve(file).toFile().length() != pointer.size();
  }

  private interface Call {
    void on(GitCommand git, Repository scratch) throws IOException;
  }

  private void call(String verb, Remote remote, Call call) {
    version();
    var url = new RemoteUrl(remote);
    Path path = Repositories.aside(repository.toAbsolutePath().resolve("objects/scratch"));
    try {
      try (Repository scratch = Repositories.openOrCreate(path)) {
        // A link, since an absolute lfs.storage would also apply to a remote on a path.
        Files.createSymbolicLink(path.resolve("lfs"), Files.createDirectories(directory()));
        GitCommand git =
            new RemoteSettings(url, Duration.ofMinutes(1), System.getenv())
                .lfsIn(path)
                .env("GIT_DIR", path.toString())
                .config("remote.origin.url", (url.isPath() ? "file://" : "") + url.forGit())
                .config("lfs.storage", "lfs")
                .config("lfs.fetchinclude", "")
                .config("lfs.fetchexclude", "")
                .config("lfs.fetchrecentalways", "false")
                .config("lfs.allowincompletepush", "false")
                .config("lfs.transfer.maxretries", "2")
                .config("lfs.locksverify", "false");
        call.on(server == null ? git : git.config("lfs.url", server), scratch);
      } finally {
        Repositories.delete(path);
      }
    } catch (IOException | GitException e) {
      throw TransportErrors.of(verb, url, e);
    }
  }

  /** {@code git lfs fetch} takes commits, not objects, so this makes one of just these pointers. */
  private static ObjectId commit(Repository scratch, List<LfsPointer> pointers) throws IOException {
    var byName = new TreeMap<String, LfsPointer>();
    pointers.forEach(pointer -> byName.put(pointer.oid(), pointer));
    try (var inserter = scratch.newObjectInserter()) {
      var tree = new TreeFormatter();
      for (LfsPointer pointer : byName.values()) {
        ObjectId blob = inserter.insert(Constants.OBJ_BLOB, pointer.text().getBytes(UTF_8));
        tree.append(pointer.oid(), FileMode.REGULAR_FILE, blob);
      }
      var commit = new CommitBuilder();
      commit.setTreeId(inserter.insert(tree));
      commit.setAuthor(new PersonIdent("Tarmac", ""));
      commit.setCommitter(commit.getAuthor());
      ObjectId id = inserter.insert(commit);
      inserter.flush();
      return id;
    }
  }
}
