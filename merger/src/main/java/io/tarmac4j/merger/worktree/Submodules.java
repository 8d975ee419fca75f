package io.tarmac4j.merger.worktree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** Fills in the submodules of one checkout, and theirs, from repositories kept by the mirror. */
final class Submodules {
  private static final int MOST = 500;
  private static final int DEEPEST = 8;
  private static final int LONGEST_FILE = 1024 * 1024;
  private static final String GITLINK = "160000 ";
  private static final Map<Path, Object> LOCKS = new ConcurrentHashMap<>();

  private final Path modules;
  private final Remote target;
  private int count;

  Submodules(Path modules, Remote target) {
    this.modules = modules;
    this.target = target;
  }

  void populate(Path tree) throws IOException, UnsupportedTreeException {
    populate(tree, target.url(), 1);
  }

  private void populate(Path tree, String parentUrl, int depth)
      throws IOException, UnsupportedTreeException {
    Map<String, String> urls = declared(tree.resolve(".gitmodules"));
    if (urls.isEmpty()) {
      return;
    }
    for (String entry : Checkout.list(tree, "ls-files", "--stage", "-z")) {
      String path = entry.substring(entry.indexOf('\t') + 1);
      String declared = urls.get(path);
      if (declared == null || !entry.startsWith(GITLINK)) {
        continue;
      }
      if (++count > MOST || depth > DEEPEST) {
        throw refusal(path, "A tree may have %d submodules, %d deep.".formatted(MOST, DEEPEST));
      }
      Path directory = tree.resolve(path);
      if (!Files.isDirectory(directory) || !directory.toRealPath().equals(directory)) {
        throw refusal(path, "Its path is not a plain directory.");
      }
      String url = SubmoduleUrl.resolve(declared, parentUrl);
      checkout(path, url, entry.substring(GITLINK.length(), GITLINK.length() + 40), directory);
      GitAttributes.refuseLfsPointers(directory);
      populate(directory, url, depth + 1);
    }
  }

  private void checkout(String path, String url, String commit, Path directory)
      throws IOException, UnsupportedTreeException {
    String rule =
        "Its URL, %s, is not allowed. Use http, https or git; ssh only to the target's own host;"
            + " a path only if the target is one too.";
    Remote remote =
        SubmoduleUrl.remote(url, target).orElseThrow(() -> refusal(path, rule.formatted(url)));
    Path repository = modules.resolve(UUID.nameUUIDFromBytes(url.getBytes(UTF_8)) + ".git");
    synchronized (LOCKS.computeIfAbsent(modules, key -> new Object())) {
      try {
        if (!obtain(repository, remote, ObjectId.fromString(commit))) {
          throw refusal(path, "No branch or tag of %s holds commit %s.".formatted(remote, commit));
        }
        Checkout.run(repository, commit, directory, directory.resolve(".git/index"));
      } catch (ForgeException e) {
        throw refusal(path, "It is fetched without the target's token. " + e.getMessage());
      } catch (IOException e) {
        FileDeleter.delete(repository);
        throw e;
      }
    }
  }

  private static boolean obtain(Path directory, Remote remote, ObjectId commit) throws IOException {
    try (Repository repository = Repositories.openOrCreate(directory)) {
      if (!repository.getObjectDatabase().has(commit)) {
        new GitTransport(repository).fetch(remote, List.of("refs/heads/", "refs/tags/"));
      }
      return repository.getObjectDatabase().has(commit);
    } catch (IllegalArgumentException e) {
      throw new IOException("the configuration of " + directory + " is damaged", e);
    }
  }

  /** Each submodule's URL by its path, leaving out those that git would not fill in either. */
  private static Map<String, String> declared(Path file)
      throws IOException, UnsupportedTreeException {
    var urls = new HashMap<String, String>();
    if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
      return urls;
    }
    var config = new Config();
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) > LONGEST_FILE) {
        throw new ConfigInvalidException("It is longer than 1 MiB.");
      }
      config.fromText(new String(in.readAllBytes(), UTF_8).replaceFirst("^\uFEFF", ""));
    } catch (ConfigInvalidException e) {
      throw new UnsupportedTreeException(
          ".gitmodules cannot be read", String.valueOf(e.getMessage()));
    }
    for (String name : config.getSubsections("submodule")) {
      String path = config.getString("submodule", name, "path");
      String url = config.getString("submodule", name, "url");
      if (path != null && !"none".equals(config.getString("submodule", name, "update"))) {
        urls.put(path, url == null ? "" : url);
      }
    }
    return urls;
  }

  private static UnsupportedTreeException refusal(String path, String explanation) {
    return new UnsupportedTreeException(
        "submodule " + path.replaceAll("\\p{Cntrl}", "?") + " cannot be checked out", explanation);
  }
}
