package io.tarmac4j.merger.worktree;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.merger.mirror.TreeReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** Fills in the submodules of one checkout, and theirs, from repositories kept by the mirror. */
final class Submodules {
  private static final int MOST = 500;
  private static final int DEEPEST = 8;
  private static final String GITLINK = "160000 ";
  private static final Map<Path, Object> LOCKS = new ConcurrentHashMap<>();

  /** An entry of {@code .gitmodules}, with its URL made absolute. */
  private record Declared(String name, String path, String url) {}

  /**
   * What one repository's commit declares.
   *
   * @param byPath its submodules, without those that git would not fill in either
   * @param trusted the URLs that trunk names there, each with the commit that trunk records
   */
  private record Declarations(Map<String, Declared> byPath, Map<String, ObjectId> trusted) {}

  private final Path modules;
  private final Origin target;
  private int count;

  Submodules(Path modules, Origin target) {
    this.modules = modules;
    this.target = target;
  }

  void populate(Checkout root, Repository mirror, ObjectId commit)
      throws IOException, UnsupportedTreeException {
    root.gitDirectory().configure("submodule", null, "active", ".");
    populate(root, read(mirror, commit, target.tip(), target.branch().remote().url()), 1);
  }

  private void populate(Checkout parent, Declarations declarations, int depth)
      throws IOException, UnsupportedTreeException {
    if (declarations.byPath().isEmpty()) {
      return;
    }
    for (String entry : parent.list("ls-files", "--stage", "-z")) {
      Declared module = declarations.byPath().get(entry.substring(entry.indexOf('\t') + 1));
      if (module == null || !entry.startsWith(GITLINK)) {
        continue;
      }
      if (++count > MOST || depth > DEEPEST) {
        throw refusal(module, "A tree may have %d submodules, %d deep.".formatted(MOST, DEEPEST));
      }
      Checkout checkout = place(parent, module);
      var commit = ObjectId.fromString(entry.substring(GITLINK.length(), GITLINK.length() + 40));
      Declarations inner = fill(checkout, module, commit, declarations.trusted().get(module.url()));
      String url = Remote.at(module.url()).toString();
      parent.gitDirectory().configure("submodule", module.name(), "url", url);
      if (depth > 1) {
        parent.gitDirectory().configure("submodule", module.name(), "active", "true");
      }
      populate(checkout, inner, depth + 1);
    }
  }

  private static Checkout place(Checkout parent, Declared module)
      throws IOException, UnsupportedTreeException {
    Path directory = parent.tree().resolve(module.path());
    if (!Files.isDirectory(directory) || !directory.toRealPath().equals(directory)) {
      throw refusal(module, "Its path is not a plain directory.");
    }
    Path git = parent.gitDirectory().path().resolve("modules");
    for (String part : module.name().split("/", -1)) {
      if (!part.matches("(?!\\.\\.?$)\\P{Cntrl}+") || part.getBytes(UTF_8).length > 255) {
        throw refusal(module, "Its name cannot be used for a directory.");
      }
      git = git.resolve(part);
      if (Files.isRegularFile(git.resolve("HEAD"))) {
        throw refusal(module, "Its name puts it inside another submodule's Git directory.");
      }
    }
    if (Files.exists(git)) {
      throw refusal(module, "Its name is the start of another submodule's name.");
    }
    return new Checkout(directory, new GitDirectory(git), git.resolve("index"));
  }

  /** {@code trunks} is the commit that trunk records for this URL; null if it does not name it. */
  private Declarations fill(
      Checkout checkout, Declared module, ObjectId commit, @Nullable ObjectId trunks)
      throws IOException, UnsupportedTreeException {
    String rule =
        "Its URL, %s, is not allowed. Use http, https or git; ssh only once the target branch's"
            + " .gitmodules names that URL; a path only if the target is one too.";
    String url = module.url();
    Remote remote =
        SubmoduleUrl.remote(url, target.branch().remote(), trunks != null)
            .orElseThrow(() -> refusal(module, rule.formatted(url)));
    Path cache = modules.resolve(UUID.nameUUIDFromBytes(url.getBytes(UTF_8)) + ".git");
    synchronized (LOCKS.computeIfAbsent(modules, key -> new Object())) {
      try (Repository repository = Repositories.openOrCreate(cache)) {
        String missing = "No branch or tag of %s holds commit %s.".formatted(remote, commit.name());
        Origin origin =
            SubmoduleRepository.obtain(repository, remote, commit)
                .orElseThrow(() -> refusal(module, missing));
        Path git = checkout.gitDirectory().path();
        checkout.gitDirectory().create(cache, origin, commit.name(), /* detached= */ true);
        checkout
            .gitDirectory()
            .configure("core", null, "worktree", git.relativize(checkout.tree()).toString());
        Files.writeString(
            checkout.tree().resolve(".git"), "gitdir: " + checkout.tree().relativize(git) + "\n");
        checkout.update(commit.name());
        ObjectId trusted =
            trunks != null && repository.getObjectDatabase().has(trunks) ? trunks : null;
        LfsFiles.populate(checkout, LfsFiles.store(repository, trusted), remote);
        return read(repository, commit, trusted, url);
      } catch (ForgeException e) {
        String why =
            "It is fetched without a login until the target branch's .gitmodules names its URL. ";
        throw refusal(module, (trunks == null ? why : "") + e.getMessage());
      } catch (IOException | IllegalArgumentException e) {
        FileDeleter.delete(cache);
        throw new IOException("cannot use " + cache, e);
      }
    }
  }

  private static Declarations read(
      Repository repository, ObjectId commit, @Nullable ObjectId trunks, String url)
      throws IOException, UnsupportedTreeException {
    var trusted = new HashMap<String, ObjectId>();
    try {
      if (trunks != null) {
        ObjectId tree = repository.parseCommit(trunks).getTree();
        for (Declared module : declared(repository, trunks, url).values()) {
          var link = new TreeReader(repository).find(tree, module.path());
          trusted.put(
              module.url(),
              link.filter(it -> it.mode() == FileMode.TYPE_GITLINK)
                  .map(TreeReader.Entry::id)
                  .orElse(ObjectId.zeroId()));
        }
      }
    } catch (UnsupportedTreeException brokenOnTrunk) {
      // Then trunk names nothing, and the proposal that repairs the file can still be built.
    }
    return new Declarations(declared(repository, commit, url), trusted);
  }

  private static Map<String, Declared> declared(
      Repository repository, ObjectId commit, String parent)
      throws IOException, UnsupportedTreeException {
    var config = CommittedConfig.read(repository, commit, ".gitmodules");
    var byPath = new HashMap<String, Declared>();
    for (String name : config.getSubsections("submodule")) {
      String path = Objects.toString(config.getString("submodule", name, "path"), "");
      String url = Objects.toString(config.getString("submodule", name, "url"), "");
      if (path.matches("(?s).*[^/].*")
          && !"none".equals(config.getString("submodule", name, "update"))) {
        byPath.put(path, new Declared(name, path, SubmoduleUrl.resolve(url, parent)));
      }
    }
    return byPath;
  }

  private static UnsupportedTreeException refusal(Declared module, String explanation) {
    String path = module.path().replaceAll("\\p{Cntrl}", "?");
    return new UnsupportedTreeException(
        "submodule " + path + " cannot be checked out", explanation);
  }
}
